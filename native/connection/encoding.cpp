#include "connection/encoding.h"

#include <cstring>
#include <type_traits>

#include "connection/arguments.h"
#include "figures/text_list.h"

namespace tickwatch {
namespace {

/// Counts the numbers that an Encoder writes.
struct NumberCounter {
  size_t count = 0;

  template <typename T>
  void number(const T& /*value*/) {
    ++count;
  }

  void text(const Text& /*text*/) { ++count; }

  template <typename T>
  void length(const std::vector<T>& /*list*/) {
    ++count;
  }
};

struct Encoder {
  double* next = nullptr;
  TextList texts;

  template <typename T>
  void number(const T& value) {
    *next++ = static_cast<double>(value);
  }

  void text(const Text& text) { number(texts.add(text)); }

  template <typename T>
  void length(const std::vector<T>& list) {
    number(list.size());
  }
};

class Decoder {
 public:
  explicit Decoder(Encoded encoded)
      : texts_(std::move(encoded.texts)), numbers_(std::move(encoded.numbers)) {}

  template <typename T>
  void number(T& value) {
    require(next_ < numbers_.size(), "a whole tree");
    const double given = numbers_[next_++];
    if constexpr (std::is_floating_point_v<T>) {
      require(given >= 0 && given <= kLargestFigure, "figures in range");
    } else {
      const auto most =
          static_cast<double>(std::min<int64_t>(caps::kCount, std::numeric_limits<T>::max()));
      require(given <= most && given >= (std::is_same_v<T, int32_t> ? -most : 0),
              "counts in range");
    }
    value = static_cast<T>(given);
  }

  template <typename T>
  void number(Relaxed<T>& field) {
    T value{};
    number(value);
    field = value;
  }

  void text(Text& text) {
    uint32_t place = 0;
    number(place);
    require(place < texts_.size(), "a known string");
    text = texts_[place];
  }

  template <typename T>
  void length(std::vector<T>& list) {
    uint32_t size = 0;
    number(size);
    require(size <= numbers_.size() - next_, "a whole list");
    list.resize(size);
  }

 private:
  /// Above any sum of squares, with room for the sums that merging makes.
  static constexpr double kLargestFigure = 1e250;

  std::vector<Text> texts_;
  std::vector<double> numbers_;
  size_t next_ = 0;
};

template <typename Coder, typename... Fields>
void numbers(Coder& coder, Fields&... fields) {
  (coder.number(fields), ...);
}

template <typename Coder>
void transfer(Coder& coder, Moments& moments) {
  coder.number(moments.count);
  if (moments.count == 0) return;
  numbers(coder, moments.total, moments.mean, moments.squares, moments.min, moments.max,
          moments.minAt, moments.maxAt);
  if constexpr (std::is_same_v<Coder, Decoder>) {
    require(moments.mean <= caps::kSample, "a mean in range");
  }
}

template <typename Coder>
void transfer(Coder& coder, Buckets& buckets) {
  coder.length(buckets);
  for (auto& [bucket, count] : buckets) numbers(coder, bucket, count);
}

template <typename Coder>
void transfer(Coder& coder, std::vector<Text>& texts) {
  coder.length(texts);
  for (Text& text : texts) coder.text(text);
}

template <typename Coder>
void transfer(Coder& coder, Row& row) {
  coder.text(row.name);
  transfer(coder, row.time);
  numbers(coder, row.open, row.openNs, row.busyNs, row.nested, row.selfNs);
  transfer(coder, row.self);
  coder.number(row.hasBuckets);
  transfer(coder, row.buckets);
  numbers(coder, row.deltas, row.operations, row.hasCpu, row.cpuNs, row.cpuSystemNs);
  coder.length(row.interval);
  for (IntervalRow& interval : row.interval) {
    numbers(coder, interval.expectedNs, interval.shorter, interval.longer);
    transfer(coder, interval.gaps);
    transfer(coder, interval.buckets);
  }
  transfer(coder, row.groups);
  numbers(coder, row.show, row.epoch, row.callKind.value);
  RunningRow& running = row.running;
  numbers(coder, row.cpuShared, row.lacksFailed, row.failed, running.someMeasured,
          running.someUnmeasured, running.ns, running.selfNs, running.longestBlockNs);
  numbers(coder, row.isFunction, row.partial);
  coder.length(row.recursiveCalls);
  for (RecursiveCalls& calls : row.recursiveCalls) {
    coder.text(calls.caller);
    coder.number(calls.count);
  }
}

template <typename Coder>
void transfer(Coder& coder, Forest& forest) {
  coder.length(forest);
  for (TreeRow& node : forest) {
    numbers(coder, node.parent, node.call, node.concurrent, node.remote);
    transfer(coder, node.row);
  }
}

template <typename Coder>
void transfer(Coder& coder, std::vector<Rank>& ranks) {
  coder.length(ranks);
  for (Rank& rank : ranks) {
    numbers(coder, rank.threadId, rank.threads, rank.wallNs, rank.coveredNs, rank.clears);
    coder.number(static_cast<int>(rank.source));
    coder.text(rank.clockReason);
    numbers(coder, rank.fenced, rank.stepNs, rank.frequencyHz);
    numbers(coder, rank.withRunning, rank.idleNs);
    coder.length(rank.rows);
    for (Row& row : rank.rows) transfer(coder, row);
    transfer(coder, rank.tree);
    coder.length(rank.timeline);
    for (TimelineCall& call : rank.timeline) {
      coder.text(call.name);
      numbers(coder, call.startNs, call.durationNs);
      coder.length(call.stretches);
      for (Stretch& stretch : call.stretches) numbers(coder, stretch.startNs, stretch.durationNs);
    }
    transfer(coder, rank.warnings);
  }
}

template <typename Figures>
std::vector<Text> encode(Figures& figures, const Allocate& allocate) {
  NumberCounter counter;
  transfer(counter, figures);
  Encoder encoder{allocate(counter.count), {}};
  transfer(encoder, figures);
  return std::move(encoder.texts).take();
}

template <typename Figures>
Encoded encode(Figures& figures) {
  Encoded encoded;
  encoded.texts = encode(figures, [&encoded](size_t count) {
    encoded.numbers.resize(count);
    return encoded.numbers.data();
  });
  return encoded;
}

}  // namespace

Encoded encodeRanks(std::vector<Rank> ranks) { return encode(ranks); }

Encoded encodeRow(Row row) { return encode(row); }

std::vector<Text> encodeRanks(std::vector<Rank> ranks, const Allocate& allocate) {
  return encode(ranks, allocate);
}

std::string pack(std::vector<Rank> ranks, std::string bytes) {
  const Encoded encoded = encode(ranks);
  ranks.clear();
  std::vector<double> lengths;
  std::u16string units;
  for (const Text& text : encoded.texts) {
    lengths.push_back(static_cast<double>(text.view().size()));
    units += text.view();
  }
  // The process may keep all the memory that this takes, so the string does not grow by doubling.
  const size_t doubles = 3 + encoded.numbers.size() + lengths.size();
  bytes.reserve(bytes.size() + doubles * sizeof(double) + units.size() * sizeof(char16_t));
  const auto appendList = [&](const auto& list) {
    const auto size = static_cast<double>(list.size());
    bytes.append(reinterpret_cast<const char*>(&size), sizeof(size));
    if (list.empty()) return;
    bytes.append(reinterpret_cast<const char*>(list.data()), list.size() * sizeof(list[0]));
  };
  appendList(encoded.numbers);
  appendList(lengths);
  appendList(units);
  return bytes;
}

Forest decodeForest(Encoded encoded) {
  Decoder coder(std::move(encoded));
  Forest forest;
  transfer(coder, forest);
  for (size_t i = 0; i < forest.size(); ++i) require(forest[i].parent <= i, "parents first");
  return forest;
}

}  // namespace tickwatch
