// What a reader of the figures should know, each said once until the next clear.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "caps.h"
#include "figures/text.h"

namespace tickwatch {

/// Changed only under the mutex of the SeqLock.
class Warnings {
 public:
  bool has(std::u16string_view topic) const {
    return std::find(topics_.begin(), topics_.end(), topic) != topics_.end();
  }

  void add(std::u16string_view topic, std::u16string_view message) {
    if (has(topic) || topics_.size() >= caps::kWarnings) return;
    topics_.emplace_back(topic);
    messages_.emplace_back(message);
  }

  /// Adds `"name" rest`.
  void add(std::u16string_view topic, const Text& name, const std::string& rest) {
    add(topic,
        u"\"" + std::u16string(name.view()) + u"\" " + std::u16string(rest.begin(), rest.end()));
  }

  const std::vector<Text>& messages() const { return messages_; }

 private:
  std::vector<std::u16string> topics_;
  std::vector<Text> messages_;
};

}  // namespace tickwatch
