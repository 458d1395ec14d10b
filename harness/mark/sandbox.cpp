#include "harness/mark/sandbox.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "generators/rng.hpp"
#include "src/support/error.hpp"
#include "src/support/process.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kIsolated =
    "bwrap --unshare-all --die-with-parent --new-session --cap-drop ALL --ro-bind / / --dev /dev "
    "--proc /proc";
constexpr std::uintmax_t kMostBytes = std::uintmax_t{1} << 30U;

/// The files, links and folders under a folder, in order. Pipes and devices are passed over.
std::vector<fs::directory_entry> entries_under(const fs::path& folder) {
  std::vector<fs::directory_entry> entries;
  std::uintmax_t bytes = 0;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    if (!entry.is_symlink() && !entry.is_regular_file() && !entry.is_directory()) continue;
    bytes += !entry.is_symlink() && entry.is_regular_file() ? entry.file_size() : 0;
    if (bytes > kMostBytes) throw InputError(folder.string() + " holds more than 1 GiB");
    entries.push_back(entry);
  }
  std::ranges::sort(entries, {}, &fs::directory_entry::path);
  return entries;
}

[[noreturn]] void refuse_folder(const fs::filesystem_error& error) {
  throw InputError(
      fmt::format("cannot read {}: {}", error.path1().string(), error.code().message()));
}

bool is_under(const fs::path& path, const fs::path& folder) {
  return std::ranges::mismatch(folder, path).in1 == folder.end();
}

std::string quoted(const fs::path& path) { return shell_quoted(path.string()); }

}  // namespace

std::optional<std::string> isolation_problem() {
  constexpr double kSeconds = 20;
  Process process(std::string(kIsolated) + " true");
  process.await_end(kSeconds);
  if (process.exit_status() == 0) return std::nullopt;
  if (process.exit_status() == 127) return "bubblewrap is not installed";
  return "bubblewrap does not work here: " + printable(abbreviated(trimmed(process.errors), 200));
}

Sandbox::Sandbox(const fs::path& folder, const SandboxRules& rules) try {
  const fs::path work = directory_.path() / "submission";
  const fs::path scratch = directory_.path() / "tmp";
  fs::create_directory(work);
  fs::create_directory(scratch);
  for (const fs::directory_entry& entry : entries_under(folder)) {
    const fs::path copy = work / entry.path().lexically_relative(folder);
    if (entry.is_symlink()) {
      fs::copy_symlink(entry.path(), copy);
    } else if (entry.is_directory()) {
      fs::create_directory(copy);
    } else {
      fs::copy_file(entry.path(), copy);
      fs::last_write_time(copy, entry.last_write_time());  // For `make`.
      fs::permissions(copy, fs::perms::owner_write, fs::perm_options::add);
    }
  }
  // The limit is on data, as Java and Node reserve far more addresses than they use.
  limits_ = fmt::format("ulimit -d {}; ulimit -f {}; cd {} || exit; export TMPDIR={}; ",
                        rules.memory_mib << 10U, kMostBytes >> 11U, quoted(work), quoted(scratch));
  if (!rules.is_isolated) return;
  mounts_ = fmt::format("{} --tmpfs /run --bind {} /tmp", kIsolated, quoted(scratch));
  // The copies of the others lie beside this one.
  if (const fs::path parent = directory_.path().parent_path(); parent != "/tmp")
    mounts_ += " --tmpfs " + quoted(parent);
  std::set<fs::path> kept;
  for (const fs::path& path : rules.needed) {
    if (is_under(path, "/tmp") && path != "/tmp") kept.insert("/tmp" / *std::next(path.begin(), 2));
  }
  for (const fs::path& path : kept) mounts_ += fmt::format(" --ro-bind {0} {0}", quoted(path));
  for (const fs::path& path : rules.hidden)
    mounts_ += (fs::is_directory(path) ? " --tmpfs " : " --ro-bind /dev/null ") + quoted(path);
  mounts_ += fmt::format(" --bind {0} {0}", quoted(directory_.path()));
} catch (const fs::filesystem_error& error) {
  refuse_folder(error);
}

std::string Sandbox::launch(const std::string& command, const fs::path& file) const {
  std::string inside = limits_ + with_file(command, file);
  if (mounts_.empty()) return inside;
  return fmt::format("exec {0} --ro-bind {1} {1} sh -c {2}", mounts_, quoted(file),
                     shell_quoted(inside));
}

std::uint64_t digest_of_folder(const fs::path& folder) try {
  std::uint64_t digest = 0;
  for (const fs::directory_entry& entry : entries_under(folder)) {
    std::string content = entry.path().lexically_relative(folder).string();
    if (entry.is_symlink()) {
      content += fs::read_symlink(entry.path()).string();
    } else if (entry.is_regular_file()) {
      content += read_bytes(entry.path().string(), kMostBytes);
    }
    digest =
        Rng::for_case(digest, content, std::uint64_t(entry.symlink_status().permissions())).next();
  }
  return digest;
} catch (const fs::filesystem_error& error) {
  refuse_folder(error);
}

}  // namespace imp
