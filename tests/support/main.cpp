#include <gmock/gmock.h>

#include "src/support/thread.hpp"

int main(int argc, char** argv) {
  testing::InitGoogleMock(&argc, argv);
  int status = 1;
  imp::in_parallel(1, [&](std::size_t) { status = RUN_ALL_TESTS(); });
  return status;
}
