#pragma once

// What a submission earned, as plain data.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/subject/assignment.hpp"
#include "src/support/json.hpp"

namespace imp {

enum class Standing : std::uint8_t {
  pass,
  fail,
  broken_build,
  wrong_syntax,
  hang,
  inconclusive,
  not_marked
};

struct StandingFacts {
  std::string_view name;
  std::string_view sentence;  // For the student.
};

constexpr StandingFacts facts_of(Standing standing) {
  switch (standing) {
    case Standing::pass: return {"pass", "Your interpreter passed every test."};
    case Standing::fail: return {"fail", "Your interpreter runs, and gets some programs wrong."};
    case Standing::broken_build:
      return {"broken-build", "Your interpreter does not build or start."};
    case Standing::wrong_syntax:
      return {"wrong-syntax",
              "Your interpreter starts, but does not accept the syntax of the assignment."};
    case Standing::hang: return {"hang", "Your interpreter hangs, even on the simplest program."};
    case Standing::inconclusive:
      return {"inconclusive", "The tests could not tell whether your interpreter is right."};
    case Standing::not_marked: return {"not-marked", "This submission has not been marked."};
  }
  return {};
}

constexpr std::string_view name(Standing standing) { return facts_of(standing).name; }

/// The smallest program that was found to show a fault.
struct Mistake {
  std::string program;
  std::string expected;
  std::string actual;
  /// The same for submissions that do the same on the same program, in whatever words.
  std::string behaviour = {};
};

struct TopicMark {
  Topic topic;
  std::uint64_t weight;
  bool is_earned = false;
  std::optional<Mistake> mistake = {};  // With neither, it could not be tested.
};

struct Mark {
  std::string name;
  Standing standing = Standing::not_marked;
  std::string remark = {};
  std::vector<TopicMark> topics = {};
  double seconds = 0;

  /// From 0 to 1, and 1 only for a pass.
  [[nodiscard]] double score() const;
};

Json to_json(const Mark& mark);
/// Throws InputError, or an exception of the JSON library.
Mark mark_from(const Json& object);

}  // namespace imp
