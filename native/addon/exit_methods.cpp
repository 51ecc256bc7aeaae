// The methods for the last report and for `live`, which only the addon has. lib/exit/arrange.ts
// describes them.
#include "addon/exit_methods.h"

#include "addon/last_report.h"
#include "addon/live.h"
#include "addon/values.h"
#include "threads/registry.h"

namespace tickwatch::addon {
namespace {

std::vector<std::string> utf8Texts(Args args, uint32_t at) {
  const Napi::Env env = static_cast<const NodeArguments&>(args).env();
  std::vector<std::string> list;
  for (const Text& text : args.texts(at)) {
    list.push_back(Napi::String::New(env, std::u16string(text.view())).Utf8Value());
  }
  return list;
}

}  // namespace

void addExitMethods(Methods& methods) {
  methods.add("exitMark", [](Connection& /*c*/, Args /*args*/) {
    return static_cast<double>(LastReport::ofProcess().sinceNs());
  });
  methods.add("setExitRecipients", [](Connection& c, Args args) {
    Recipients recipients;
    if (const auto part = utf8Texts(args, 0); !part.empty()) {
      require(part.size() == 3, "two paths and a heading");
      recipients.runPart = RunPart{part[0], part[1], part[2]};
    }
    platform::Command helper{utf8Texts(args, 1), utf8Texts(args, 2)};
    if (!helper.arguments.empty()) recipients.helper = std::move(helper);
    const bool onWorker = c.recorder.threadId() != 0;
    return LastReport::ofProcess().setRecipients(std::move(recipients), onWorker);
  });
  methods.add("setLive", [](Connection& /*c*/, Args args) {
    const auto given = utf8Texts(args, 0);
    if (given.empty()) return Live::ofProcess().close();
    require(given.size() == 3, "a path, an address and a heading");
    Live::ofProcess().open(given[0], given[1], given[2]);
  });
  methods.add("catchSignal", [](Connection& c, Args args) {
    if (c.recorder.threadId() == kMainThreadId) platform::noteMainThread();
    const auto interest = args.whole(1, static_cast<uint32_t>(platform::Interest::Report));
    LastReport::ofProcess().catchSignal(static_cast<int>(args.whole(0, INT32_MAX)),
                                        static_cast<platform::Interest>(interest));
  });
  methods.add("regainInterrupt",
              [](Connection& /*c*/, Args /*args*/) { platform::regainInterrupt(); });
  methods.add("takeOverExit", [](Connection& /*c*/, Args /*args*/) {
    return static_cast<double>(LastReport::ofProcess().takeOver());
  });
}

}  // namespace tickwatch::addon
