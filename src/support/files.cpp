#include "src/support/files.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <memory>
#include <optional>
#include <random>
#include <system_error>
#include <tuple>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "src/support/error.hpp"

namespace imp {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(const fs::path& path, int error) {
  throw InputError(
      fmt::format("cannot write {}: {}", path.string(), std::generic_category().message(error)));
}

/// Standard output or standard error, if `path` leads to where one of them goes.
std::optional<int> stream_at(const fs::path& path) {
  struct stat named{};
  if (stat(path.c_str(), &named) != 0) return std::nullopt;
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    if (struct stat ours{};
        fstat(stream, &ours) == 0 && ours.st_dev == named.st_dev && ours.st_ino == named.st_ino)
      return stream;
  }
  return std::nullopt;
}

/// Gives 0, or the cause of the failure.
int write_whole(const fs::path& path, int flags, std::string_view content) {
  // Opening one of our own streams again would lose its place, and what is there already.
  const std::optional<int> stream = stream_at(path);
  if (stream) std::cout.flush();
  const int file = stream ? dup(*stream) : open(path.c_str(), O_WRONLY | O_CLOEXEC | flags, 0666);
  if (file < 0) return errno;
  // The lock keeps another writer's lines from being taken back with ours.
  const bool appends = !stream && (flags & O_APPEND) != 0;
  if (appends) flock(file, LOCK_EX);
  const off_t end = appends ? lseek(file, 0, SEEK_END) : -1;
  int error = 0;
  while (!content.empty() && error == 0) {
    const ssize_t written = write(file, content.data(), content.size());
    if (written >= 0) {
      content.remove_prefix(std::size_t(written));
    } else if (errno != EINTR) {
      error = errno;
    }
  }
  if (error != 0 && end >= 0) std::ignore = ftruncate(file, end);
  return close(file) != 0 && error == 0 ? errno : error;
}

/// The content in a hidden file beside `path`, from where it can be moved in one step.
fs::path draft_of(const fs::path& path, std::string_view content) {
  fs::path draft = path.parent_path() /
                   fmt::format(".impcheck-{}-{:08x}.part", getpid(), std::random_device()());
  if (const int error = write_whole(draft, O_CREAT | O_EXCL, content); error != 0) {
    unlink(draft.c_str());
    cannot_write(path, error);
  }
  return draft;
}

/// Renaming over a link would replace it, where the user means what it leads to.
fs::path behind_links(const fs::path& path) {
  constexpr int kMostLinks = 40;
  fs::path place = path;
  std::error_code ignored;
  for (int links = 0; links < kMostLinks && fs::is_symlink(place, ignored); ++links)
    place = place.parent_path() / fs::read_symlink(place, ignored);
  return place;
}

}  // namespace

std::string read_bytes(const std::string& path, std::size_t limit) {
  const auto close = [](std::FILE* file) {
    if (file != stdin) std::fclose(file);
  };
  const std::unique_ptr<std::FILE, decltype(close)> file(
      path == "-" ? stdin : std::fopen(path.c_str(), "rb"));
  std::string bytes;
  std::array<char, 1U << 14U> block{};
  while (const std::size_t count =
             file ? std::fread(block.data(), 1, block.size(), file.get()) : 0) {
    bytes.append(block.data(), count);
    if (bytes.size() > limit)
      throw InputError(fmt::format("{}: larger than the limit of {} MiB", path, limit >> 20U));
  }
  if (!file || std::ferror(file.get()) != 0)
    throw InputError(
        fmt::format("cannot read {}: {}", path, std::generic_category().message(errno)));
  return bytes;
}

bool is_stream(const fs::path& path) {
  std::error_code ignored;
  const std::string name = path.string();
  return (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored)) || stream_at(path) ||
         name.starts_with("/dev/fd/") || name.starts_with("/proc/self/fd/");
}

void replace_file(const fs::path& path, std::string_view content) {
  if (is_stream(path)) {
    append_to_file(path, content);
    return;
  }
  const fs::path place = behind_links(path);
  if (std::error_code ignored; fs::is_symlink(place, ignored)) cannot_write(path, ELOOP);
  const fs::path draft = draft_of(place, content);
  if (rename(draft.c_str(), place.c_str()) == 0) return;
  const int error = errno;
  unlink(draft.c_str());
  cannot_write(path, error);
}

bool create_file(const fs::path& path, std::string_view content) {
  const fs::path draft = draft_of(path, content);
  int error =
      renameat2(AT_FDCWD, draft.c_str(), AT_FDCWD, path.c_str(), RENAME_NOREPLACE) == 0 ? 0 : errno;
  // Network file systems have links, but not this kind of renaming.
  if (error == EINVAL || error == ENOSYS)
    error = link(draft.c_str(), path.c_str()) == 0 ? 0 : errno;
  unlink(draft.c_str());
  if (error != 0 && error != EEXIST) cannot_write(path, error);
  return error == 0;
}

void append_to_file(const fs::path& path, std::string_view content) {
  if (const int error = write_whole(path, O_CREAT | O_APPEND, content); error != 0)
    cannot_write(path, error);
}

void require_writable(const fs::path& path) {
  std::error_code ignored;
  if (path.empty()) throw InputError("the name of a file to write is empty");
  if (fs::is_directory(path, ignored)) cannot_write(path, EISDIR);
  if (fs::exists(path, ignored) && access(path.c_str(), W_OK) != 0) cannot_write(path, errno);
  if (!is_stream(path)) unlink(draft_of(behind_links(path), "").c_str());
}

bool is_same_place(const fs::path& a, const fs::path& b) {
  std::error_code ignored;
  return weakly_canonical(absolute(behind_links(a), ignored), ignored) ==
         weakly_canonical(absolute(behind_links(b), ignored), ignored);
}

bool prints_to_terminal() { return isatty(STDOUT_FILENO) != 0; }

TemporaryDirectory::TemporaryDirectory() {
  std::error_code error;
  const fs::path parent = fs::temp_directory_path(error);
  std::string name = (fs::absolute(error ? "/tmp" : parent) / "impcheck-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) cannot_write(name, errno);
  path_ = name;
}

TemporaryDirectory::~TemporaryDirectory() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string shell_quoted(std::string_view word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("_-./,:=+@%").find(char(c)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return std::string(word);
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

std::string file_argument(const std::string& path) {
  if (path == "-" || path == "<stdin>") return " -";
  return " " + shell_quoted(path.starts_with('-') ? "./" + path : path);
}

}  // namespace imp
