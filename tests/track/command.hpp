#pragma once

#include <string>

#include <gmock/gmock.h>

#include "tests/support/shell.hpp"
#include "tests/track/reports.hpp"

namespace imp::track {

class TrackCommand : public ShellTest {
 protected:
  TrackCommand() {
    write("old.json", Report().rows("sort/8", around(100)).text());
    write("same.json", Report().rows("sort/8", around(101)).text());
    write("slow.json", Report().rows("sort/8", around(130)).text());
  }

  [[nodiscard]] Finished run(const std::string& flags) const {
    return sh("impcheck track " + flags);
  }
  void expect(const std::string& flags, int status, const std::string& words) const {
    const Finished finished = run(flags);
    EXPECT_EQ(finished.status, status) << flags;
    EXPECT_THAT(finished.out + finished.err, testing::HasSubstr(words)) << flags;
  }
};

}  // namespace imp::track
