#pragma once

#include <cstddef>
#include <filesystem>
#include <iterator>

#include <gtest/gtest.h>

namespace imp {

inline std::ptrdiff_t entries_in(const std::filesystem::path& directory) {
  return std::distance(std::filesystem::directory_iterator(directory), {});
}

/// Fails a test that ends with more or fewer open files than it began with.
class ClosesWhatItOpens : public testing::Test {
 protected:
  void TearDown() override { EXPECT_EQ(entries_in("/proc/self/fd"), open_at_start_); }

 private:
  std::ptrdiff_t open_at_start_ = entries_in("/proc/self/fd");
};

}  // namespace imp
