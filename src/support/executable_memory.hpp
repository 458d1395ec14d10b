#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

namespace imp {

/// A copy of some machine code, in pages of its own. They are never writable and executable at
/// once.
class ExecutableMemory {
 public:
  /// Nothing if the system refuses, as it may under SELinux or systemd's MemoryDenyWriteExecute.
  static std::optional<ExecutableMemory> holding(std::span<const std::uint8_t> code);

  [[nodiscard]] const std::uint8_t* at(std::size_t offset) const { return pages_.get() + offset; }

 private:
  struct Unmap {
    std::size_t size;
    void operator()(std::uint8_t* pages) const;
  };

  ExecutableMemory(std::uint8_t* pages, std::size_t size) : pages_(pages, Unmap{size}) {}

  std::unique_ptr<std::uint8_t, Unmap> pages_;
};

}  // namespace imp
