#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace imp {

// Each throws InputError, which names the file and the cause.

constexpr std::size_t kMaxFileBytes = std::size_t{64} << 20U;

/// The bytes of a file, or of standard input for `-`.
std::string read_bytes(const std::string& path, std::size_t limit = kMaxFileBytes);
/// Whether `path` is a device, a pipe, or a file that this process was given open.
bool is_stream(const std::filesystem::path& path);
/// Writes a file whole or not at all. A stream is added to instead.
void replace_file(const std::filesystem::path& path, std::string_view content);
/// Likewise, unless the file exists: then it is left as it is, and the result is false.
bool create_file(const std::filesystem::path& path, std::string_view content);
/// Adds all of it, or leaves the file as it was.
void append_to_file(const std::filesystem::path& path, std::string_view content);
/// Fails now if `replace_file` would fail later, and changes nothing.
void require_writable(const std::filesystem::path& path);

/// Whether two paths lead to one place, whether or not a file is there yet.
bool is_same_place(const std::filesystem::path& a, const std::filesystem::path& b);
bool prints_to_terminal();

/// A new directory, removed with all that it holds when the object goes.
class TemporaryDirectory {
 public:
  TemporaryDirectory();
  ~TemporaryDirectory();
  TemporaryDirectory(const TemporaryDirectory&) = delete;
  TemporaryDirectory& operator=(const TemporaryDirectory&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

/// `word` as one word of a shell command.
std::string shell_quoted(std::string_view word);

/// A blank and a path, as the shell and a command will read it: `<stdin>` is `-`.
std::string file_argument(const std::string& path);

}  // namespace imp
