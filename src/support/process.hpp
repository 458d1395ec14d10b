#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include <sys/types.h>

namespace imp {

/// A shell command or a copy of this process, in a process group of its own that ends with this
/// object.
class Process {
 public:
  enum class Event : std::uint8_t { line, ended, timed_out, flooded };
  static constexpr std::size_t kMaxOutput = std::size_t{16} << 20U;

  /// Throws CannotStart.
  explicit Process(const std::string& command);
  /// Adds a line to `output`. All else that the copy prints goes to `errors`.
  using Say = std::function<void(const std::string& line)>;
  /// Does `work` in a copy of this process, which then ends. Throws Exhausted.
  explicit Process(const std::function<void(const Say&)>& work);
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  /// It is written while the next wait lasts, so a process that does not read blocks nothing.
  void send(const std::string& text) { unsent_ += text; }
  // Both throw Interrupted.
  /// Waits until `output` holds a whole line that is not blank.
  Event await_line(double seconds);
  /// Closes the input, and waits for the end.
  Event await_end(double seconds);

  /// Once it has ended by itself.
  [[nodiscard]] std::optional<int> exit_status() const { return exit_status_; }
  /// `exits with status 1`, or `is killed by signal 11 (Segmentation fault)`.
  [[nodiscard]] std::string ending() const;
  [[nodiscard]] bool has_crashed() const;
  [[nodiscard]] bool has_died_of(int signal) const;

  std::string output;
  std::string errors;  // The end of its standard error.

 private:
  class Descriptor {
   public:
    Descriptor() = default;
    ~Descriptor() { reset(); }
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    void reset(int number = -1);
    [[nodiscard]] int get() const { return number_; }

   private:
    int number_ = -1;
  };

  template <class Ready>
  Event await(double seconds, const Ready& is_ready);
  /// `start` is given the other ends of the three pipes.
  void launch(const std::function<pid_t(const std::array<int, 3>&)>& start);
  bool exchange(int milliseconds);
  bool has_ended();

  pid_t pid_ = 0;
  Descriptor input_;
  Descriptor output_;
  Descriptor errors_;
  std::size_t kept_errors_ = 1500;
  std::string unsent_;
  std::optional<int> exit_status_;
};

/// `command` with the file's quoted path for each `{}`, or if it has none, with the file as input.
std::string with_file(const std::string& command, const std::filesystem::path& file);

/// The first line that a trusted shell command prints, trimmed. Empty if it is silent.
std::string first_line_from(const std::string& command);

}  // namespace imp
