#include "harness/mark/marking.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <set>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "generators/rng.hpp"
#include "harness/mark/examiner.hpp"
#include "harness/mark/pages.hpp"
#include "harness/mark/sandbox.hpp"
#include "src/support/text.hpp"
#include "src/support/thread.hpp"

namespace imp {
namespace {

namespace fs = std::filesystem;

constexpr int kMarkFormat = 1;

/// It ends the marking of one submission as an interruption would.
class AllottedClock final : public Clock {
 public:
  explicit AllottedClock(double seconds) : seconds_(seconds) {}
  [[nodiscard]] double now() const override { return stopwatch_.seconds(); }
  [[nodiscard]] bool is_interrupted() const override {
    return imp::is_interrupted() || now() > seconds_;
  }

 private:
  Stopwatch stopwatch_;
  double seconds_;
};

std::string name_of(const fs::path& folder) {
  const fs::path whole = fs::absolute(folder).lexically_normal();
  return (whole.has_filename() ? whole : whole.parent_path()).filename().string();
}

bool lies_in(const fs::path& path, const fs::path& folder) {
  const fs::path whole = fs::weakly_canonical(fs::absolute(path));
  const fs::path start = fs::weakly_canonical(fs::absolute(folder));
  return *whole.lexically_relative(start).begin() != "..";
}

void validate(const MarkingRequest& request) {
  std::set<std::string> names = {"marks.csv", "index.html", ""};
  for (const fs::path& folder : request.folders) {
    if (!fs::is_directory(folder)) throw InputError(folder.string() + " is no folder");
    if (!names.insert(name_of(folder)).second)
      throw InputError(fmt::format("{}: the name '{}' is taken; each submission needs its own",
                                   folder.string(), name_of(folder)));
    if (lies_in(request.out, folder) || lies_in(request.out / name_of(folder), folder))
      throw InputError(
          fmt::format("--out: the marks would be written into the submission {}", folder.string()));
  }
  fs::create_directories(request.out);
  require_writable(request.out / "marks.csv");
}

/// A folder that holds nothing but submissions is hidden whole, which is quicker.
std::vector<fs::path> hidden_paths(const MarkingRequest& request) {
  std::set<fs::path> folders;
  for (const fs::path& folder : request.folders) folders.insert(fs::canonical(folder));
  std::set<fs::path> hidden = {fs::canonical(request.out)};
  for (const fs::path& folder : folders) {
    const fs::path parent = folder.parent_path();
    const bool is_class =
        hidden.contains(parent) ||
        std::ranges::all_of(fs::directory_iterator(parent), [&](const fs::directory_entry& e) {
          return folders.contains(e.path());
        });
    hidden.insert(is_class && parent != "/tmp" ? parent : folder);
  }
  for (const fs::path& secret : request.secrets) {
    if (fs::is_regular_file(secret) || fs::is_directory(secret))
      hidden.insert(fs::weakly_canonical(secret));
  }
  // What lies in a hidden folder is gone already.
  std::vector<fs::path> outermost;
  for (const fs::path& path : hidden) {
    if (fs::exists(path) && (outermost.empty() || !lies_in(path, outermost.back())))
      outermost.push_back(path);
  }
  return outermost;
}

SandboxRules rules_of(const MarkingRequest& request, bool is_isolated) {
  SandboxRules rules{
      is_isolated, hidden_paths(request), {fs::current_path()}, request.assignment.memory_mib};
  for (const fs::path& folder : request.folders) rules.needed.push_back(fs::canonical(folder));
  for (const std::string_view word : split(request.assignment.setup.command, ' ')) {
    const std::string_view path = word.substr(std::min(word.find('/'), word.size()));
    if (const fs::path bare(path.substr(0, path.find_first_of("'\"")));
        !bare.empty() && fs::exists(bare))
      rules.needed.push_back(fs::canonical(bare));
  }
  return rules;
}

class Marker {
 public:
  Marker(const MarkingRequest& request, SandboxRules rules)
      : request_(request), rules_(std::move(rules)) {}

  /// The mark, and whether an earlier run gave it. Throws Interrupted.
  [[nodiscard]] std::pair<Mark, bool> mark(const fs::path& folder) const try {
    const fs::path own = request_.out / name_of(folder);
    const std::string terms =
        fmt::format("{} {} {} {} {}", own_commit(), to_text(request_.assignment),
                    request_.assignment.setup.command, request_.seconds, rules_.is_isolated);
    const std::string digest =
        fmt::format("{:016x}", Rng::for_case(0, terms, digest_of_folder(folder)).next());
    const std::optional<Mark> earlier = earlier_mark(own / "mark.json", digest);
    const Mark found = earlier ? *earlier : fresh_mark(folder);
    fs::create_directories(own);
    replace_file(own / "feedback.html", feedback_page(found));
    replace_file(own / "results.json", gradescope_results(found));
    replace_file(
        own / "mark.json",
        dump({{"format", kMarkFormat}, {"digest", digest}, {"mark", to_json(found)}}) + "\n");
    return {found, earlier.has_value()};
  } catch (const InputError& error) {
    return {{name_of(folder), Standing::not_marked, error.what()}, false};
  }

 private:
  static std::optional<Mark> earlier_mark(const fs::path& file, const std::string& digest) try {
    const Json saved = parse_json(read_bytes(file.string()));
    if (saved.at("format") != kMarkFormat || saved.at("digest") != digest) return std::nullopt;
    const Mark mark = mark_from(saved.at("mark"));
    return mark.standing == Standing::inconclusive ? std::nullopt : std::optional(mark);
  } catch (const InputError&) {
    return std::nullopt;
  } catch (const Json::exception&) {
    return std::nullopt;
  }

  [[nodiscard]] Mark fresh_mark(const fs::path& folder) const {
    const AllottedClock clock(request_.seconds);
    const Sandbox sandbox(folder, rules_);
    Assignment assignment = request_.assignment;
    assignment.setup.launch = [&](const std::string& command, const fs::path& file) {
      return sandbox.launch(command, file);
    };
    Mark found = examine(assignment, clock);
    if (is_interrupted()) throw Interrupted();
    if (clock.is_interrupted() && found.standing != Standing::pass)
      found.remark = "it ran out of time; see --time";
    found.name = name_of(folder);
    found.seconds = clock.now();
    return found;
  }

  const MarkingRequest& request_;
  SandboxRules rules_;
};

}  // namespace

Marking mark_all(const MarkingRequest& request) try {
  validate(request);
  Marking marking;
  const std::optional<std::string> problem = isolation_problem();
  marking.is_isolated = !problem;
  if (problem)
    marking.notes.push_back(*problem +
                            ". So each submission runs in a copy of its folder, but is not "
                            "isolated: it can reach the network, and any file that you can.");
  for (const fs::path& folder : request.folders) marking.marks.push_back({name_of(folder)});
  const auto write_class = [&] {
    replace_file(request.out / "marks.csv", marks_csv(marking.marks));
    replace_file(request.out / "index.html", class_page(marking.marks, marking.notes));
  };
  write_class();  // An older list must not stand for this run.
  const Marker marker(request, rules_of(request, marking.is_isolated));
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  in_parallel(std::min(request.jobs, request.folders.size()), [&](std::size_t) {
    try {
      for (std::size_t i = next++; i < request.folders.size() && !is_interrupted(); i = next++) {
        auto [mark, is_earlier] = marker.mark(request.folders[i]);
        const std::scoped_lock lock(mutex);
        request.on_mark(mark, is_earlier);
        marking.marks[i] = std::move(mark);
      }
    } catch (const Interrupted&) {
      return;
    }
  });
  if (is_interrupted())
    marking.notes.emplace_back("The marking was interrupted. Run the same command to go on.");
  write_class();
  return marking;
} catch (const fs::filesystem_error& error) {
  throw InputError(fmt::format("{}: {}", error.path1().string(), error.code().message()));
}

}  // namespace imp
