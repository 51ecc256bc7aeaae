// The choice of clock, and the real clocks: only what a slow, busy machine cannot break.
#include "clock/step.h"
#include "platform/scale.h"
#include "rig.h"

namespace tickwatch::test {
namespace {

TEST(ClockChoice, FollowsTheSettingAndTheMachine) {
  struct Case {
    ClockSetting setting;
    Machine machine;
    bool tsc;
    std::string reason;
  };
  constexpr auto kAuto = ClockSetting::Auto;
  const std::vector<Case> cases{
      {kAuto, {true, true, "tsc"}, true, "(tsc) uses it"},
      {kAuto, {true, true, "kvm-clock"}, true, "(kvm-clock) uses it"},
      {kAuto, {true, true, "hyperv_clocksource_tsc_page"}, true, "_page) uses it"},
      {kAuto, {true, true, "hyperv_clocksource_msr"}, false, "_msr) does not use"},
      {kAuto, {true, true, "hpet"}, false, "(hpet) does not use"},
      {kAuto, {true, true, "acpi_pm"}, false, "(acpi_pm) does not use"},
      {kAuto, {true, true, "xen"}, false, "(xen) does not use"},
      {kAuto, {true, true, "tsc-early"}, false, "(tsc-early) does not use"},
      {kAuto, {true, true, ""}, false, "cannot be read"},
      {kAuto, {true, false, "tsc"}, false, "does not report an invariant TSC"},
      {kAuto, {false, false, "arch_sys_counter"}, false, "only on Linux x86-64"},
      {kAuto, {false, true, ""}, false, "only on Linux x86-64"},
      {ClockSetting::Monotonic, {true, true, "tsc"}, false, "setting asks"},
      {ClockSetting::Tsc, {true, false, "hpet"}, true, "setting asks"},
      {ClockSetting::Tsc, {false, true, ""}, false, "only on Linux x86-64"},
  };
  for (const Case& one : cases) {
    const ClockChoice choice = chooseClock(one.setting, one.machine);
    EXPECT_EQ(choice.tsc, one.tsc) << choice.reason;
    EXPECT_NE(choice.reason.find(one.reason), std::string::npos) << choice.reason;
  }
}

TEST(Platform, ScalesACounterAfterYearsOfUptime) {
  constexpr int64_t kTenYearsS = 315'360'000;
  EXPECT_EQ(platform::scale(kTenYearsS * 10'000'000 + 3, 1'000'000'000, 10'000'000),
            kTenYearsS * 1'000'000'000 + 300);
  EXPECT_EQ(platform::scale(kTenYearsS * 24'000'000 + 1, 125, 3), kTenYearsS * 1'000'000'000 + 41);
}

TEST(RealClock, NeverGoesBackwardsAndStaysWithTheOsClock) {
  for (const bool fenced : {true, false}) {
    Clock clock;
    clock.use(chooseClock(ClockSetting::Auto, thisMachine()).tsc, fenced);
    int64_t previousNs = clock.atEntry();
    for (const int64_t endNs = previousNs + 60'000'000; previousNs < endNs;) {
      const int64_t nowNs = clock.atExit();
      ASSERT_GE(nowNs, previousNs);
      previousNs = nowNs;
    }
    const int64_t beforeNs = platform::monotonicNs();
    const int64_t nowNs = clock.toOsNs(clock.atExit());
    EXPECT_GE(nowNs, beforeNs - 1'000'000);
    EXPECT_LE(nowNs, platform::monotonicNs() + 1'000'000);
  }
}

TEST(RealClock, HasAStepAndAFrequency) {
  const ClockMeasures measures = measureClock(chooseClock(ClockSetting::Auto, thisMachine()).tsc);
  EXPECT_GE(measures.stepNs, 1);
  EXPECT_LE(measures.stepNs, 16e6);
  EXPECT_GE(measures.frequencyHz, 1e6);
}

TEST(ProcessorTime, IsCountedOnceUnderRecursion) {
  Rig rig;
  rig.set("work", &TimerOptions::cpu, true);
  const int64_t beforeNs = platform::threadCpuTime().totalNs;
  Call& outer = rig.begin("work");
  Call& inner = rig.begin("work", &outer);
  const int64_t endNs = platform::threadCpuTime().totalNs + 5'000'000;
  while (platform::threadCpuTime().totalNs < endNs) rig.pass(1);
  EXPECT_GE(rig.row("work").cpuNs, 5e6);
  rig.end(inner);
  rig.end(outer);
  const auto usedNs = static_cast<double>(platform::threadCpuTime().totalNs - beforeNs);
  for (const Row& row : {rig.row("work"), rig.node("work").row}) {
    EXPECT_GE(row.cpuNs, 5e6);
    EXPECT_LE(row.cpuNs, usedNs);
  }
}

TEST(ProcessorTime, HasNoMoreSystemTimeThanTotal) {
  SeqLock seqLock;
  Recording recording(seqLock, 0);
  Timer& timer = recording.createTimer(text("work"));
  TimerOptions options;
  options.cpu = true;
  recording.configure(timer, options);
  Call& call = takeCall(recording, timer, Call::kCpu);
  recording.openWithExtras(call, 0);
  recording.setCpuTime({700, 1000});
  recording.closeWithExtras(call, 900);
  const Row row = rowOf(recording.read(900, {}, nullptr), "work");
  EXPECT_EQ(row.cpuNs, 700);
  EXPECT_EQ(row.cpuSystemNs, 700);
}

}  // namespace
}  // namespace tickwatch::test
