// The family `system`: the files and processes that saved cases, reports and subjects rest on,
// against the standard library and the shell.

#include <array>
#include <cmath>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include <fmt/format.h>
#include <unistd.h>

#include "properties/common/findings.hpp"
#include "properties/families.hpp"
#include "properties/oracles/near_misses.hpp"
#include "src/support/files.hpp"
#include "src/support/process.hpp"

namespace imp {
namespace {

namespace fs = std::filesystem;
using Contents = std::map<std::string, std::string>;

std::string drawn_text(Rng& rng, std::size_t longest) {
  std::string text(rng.percent(85) ? rng.below(8) : rng.below(longest), 'x');
  if (!text.empty()) text[rng.below(text.size())] = char('a' + rng.below(20));
  return text;
}

Contents contents_of(const fs::path& directory) {
  Contents contents;
  for (const fs::directory_entry& entry : fs::directory_iterator(directory)) {
    if (entry.is_symlink()) continue;
    std::ifstream file(entry.path(), std::ios::binary);
    contents[entry.path().filename()].assign(std::istreambuf_iterator<char>(file), {});
  }
  return contents;
}

/// Other threads have files open too, so only those in this directory count.
bool has_open_file(const fs::path& directory) {
  std::error_code ignored;
  const fs::path real = fs::canonical(directory);
  for (fs::directory_iterator at("/proc/self/fd", ignored); at != fs::directory_iterator();
       at.increment(ignored)) {
    if (fs::read_symlink(at->path(), ignored).parent_path() == real) return true;
  }
  return false;
}

void write_files(Rng& rng, const fs::path& directory, Findings& findings) {
  fs::create_symlink("a", directory / "link");
  Contents expected;
  for (int i = 0; i < 6; ++i) {
    const std::string name = rng.coin() ? "a" : "b";
    const fs::path path = directory / name;
    const fs::path alias = name == "a" && rng.coin() ? directory / "link" : path;
    const std::string text = drawn_text(rng, 40'000);
    require_writable(alias);
    if (const std::size_t operation = rng.below(3); operation == 0) {
      replace_file(alias, text);
      expected[name] = text;
    } else if (operation == 1) {
      append_to_file(alias, text);
      expected[name] += text;
    } else {
      findings.expect(create_file(path, text) == expected.emplace(name, text).second,
                      "whether a file is new");
    }
    const std::size_t length = expected[name].size();
    findings.expect(read_bytes(alias, length) == expected[name] &&
                        (length == 0 || is_refused([&] { read_bytes(path, length - 1); })),
                    "what is read from a file");
    findings.expect(
        is_same_place(alias, directory / "." / "a") == (name == "a") && !is_stream(alias),
        "what a path leads to");
  }
  const fs::path nowhere = rng.coin() ? directory / "no" / "a" : directory / std::string(300, 'x');
  findings.expect(is_refused([&] { replace_file(nowhere, "x"); }) &&
                      is_refused([&] { create_file(nowhere, "x"); }) &&
                      is_refused([&] { append_to_file(nowhere, "x"); }) &&
                      is_refused([&] { read_bytes(nowhere); }) &&
                      is_refused([&] { require_writable(directory / "no" / "a"); }) &&
                      is_refused([&] { require_writable(""); }) &&
                      is_refused([&] { require_writable(directory); }) &&
                      is_refused([&] { replace_file(directory, "x"); }) &&
                      is_refused([&] { read_bytes(directory); }),
                  "a failure is passed over");
  findings.expect(
      is_stream("/dev/null") && is_stream("/dev/fd/9999") && is_stream("/proc/self/fd/9999"),
      "what is a stream");
  findings.expect(!has_open_file(directory), "a file is left open");
  findings.expect(contents_of(directory) == expected, "what the directory holds");
}

/// Whether the oracle itself can write where temporary files go.
bool has_room_for_files() {
  std::error_code error;
  const fs::path parent = fs::temp_directory_path(error);
  return !error && access(parent.c_str(), W_OK) == 0 &&
         fs::space(parent, error).available > (std::uintmax_t{16} << 20U);
}

Verdict files_keep_their_text(const Toolchain& /*tools*/, const Case& c) {
  // The disk may have filled up since the property was listed.
  if (!has_room_for_files()) return Verdict::over_budget();
  Rng rng = choices_of(c);
  Findings findings;
  fs::path used;
  {
    const TemporaryDirectory directory;
    used = directory.path();
    write_files(rng, used, findings);
  }
  findings.expect(!fs::exists(used), "a temporary directory stays");
  return findings.verdict("a file does not hold what was written");
}

Verdict processes_are_heard(const Toolchain& /*tools*/, const Case& c) {
  using enum Process::Event;
  Rng rng = choices_of(c);
  const bool is_killed = rng.percent(25);
  const int status = is_killed ? 128 + SIGKILL : rng.pick(std::array{0, 1, 3, 127, 128, 255});
  const std::string complaint = drawn_text(rng, 4000);
  Process process(fmt::format(
      R"(while read -r line; do printf ' \n\r\n%s\n' "$line"; done; printf '{}' >&2; printf end; {})",
      complaint, is_killed ? "kill -KILL $$" : fmt::format("exit {}", status)));
  Findings findings;
  for (int i = 0; i < 2; ++i) {
    const std::string question = "?" + drawn_text(rng, 3000) + "\n";
    process.send(question);
    const Process::Event event = process.await_line(30);
    if (event == timed_out) return Verdict::over_budget();
    findings.expect(event == line && std::exchange(process.output, "") == question, "an answer");
  }
  const Process::Event event = process.await_end(30);
  if (event == timed_out) return Verdict::over_budget();
  findings.expect(event == ended && process.output == "end", "the last output");
  findings.expect(process.errors == (complaint.size() <= 1500
                                         ? complaint
                                         : "..." + complaint.substr(complaint.size() - 1497)),
                  "the end of the errors");
  findings.expect(
      process.exit_status() == status && process.has_crashed() == is_killed &&
          process.has_died_of(SIGKILL) == is_killed &&
          process.ending().starts_with(is_killed ? "is killed by signal 9 (Killed)"
                                                 : fmt::format("exits with status {}", status)),
      "how it ended");
  return findings.verdict("a process is misheard");
}

}  // namespace

Properties system_properties() {
  const auto property = [](const char* id, const char* statement, auto check) {
    return Property{.id = id,
                    .statement = statement,
                    .parts = {Part::values},
                    .inputs = kSeedOnly,
                    .cost = Cost::system,
                    .check = check};
  };
  // Where the machine forbids them, as a bare container may, nothing else can rest on them either.
  Properties list;
  if (has_room_for_files()) {
    list.push_back(property("system.files",
                            "A file holds just what was written to it, a failure is reported, and "
                            "no draft is left behind.",
                            files_keep_their_text));
  }
  if (access("/bin/sh", X_OK) == 0) {
    list.push_back(
        property("system.processes",
                 "A shell command's answers, errors and ending are heard as it gave them.",
                 processes_are_heard));
  }
  return list;
}

}  // namespace imp
