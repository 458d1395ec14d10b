#include "src/support/files.hpp"

#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <iostream>
#include <string>

#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/resource.h>
#include <unistd.h>

#include "src/support/child.hpp"
#include "src/support/error.hpp"
#include "tests/system/descriptors.hpp"

namespace imp {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

/// Empty if there is none.
std::string complaint(const std::function<void()>& work) {
  try {
    work();
    return "";
  } catch (const InputError& error) {
    return error.what();
  }
}

class Files : public ClosesWhatItOpens {
 protected:
  [[nodiscard]] fs::path at(const char* name) const { return directory_.path() / name; }
  [[nodiscard]] std::string content(const char* name) const { return read_bytes(at(name)); }
  [[nodiscard]] std::ptrdiff_t count() const { return entries_in(directory_.path()); }

 private:
  TemporaryDirectory directory_;
};

TEST_F(Files, AreReadWholeUpToTheLimit) {
  const std::size_t limit = std::size_t{1} << 20U;
  replace_file(at("a"), std::string(limit, '\0'));
  EXPECT_EQ(read_bytes(at("a"), limit).size(), limit);
  append_to_file(at("a"), "x");
  EXPECT_THAT(complaint([&] { read_bytes(at("a"), limit); }),
              HasSubstr("a: larger than the limit of 1 MiB"));
  EXPECT_THAT(complaint([&] { read_bytes(at("b")); }), HasSubstr("b: No such file"));
  EXPECT_THAT(complaint([&] { read_bytes(at(".")); }), HasSubstr("Is a directory"));
}

TEST_F(Files, AreReplacedInOneStep) {
  replace_file(at("a"), "the first");
  fs::create_hard_link(at("a"), at("before"));
  replace_file(at("a"), "second");
  EXPECT_EQ(content("a"), "second");
  EXPECT_EQ(content("before"), "the first");
  EXPECT_EQ(count(), 2);
}

TEST_F(Files, StayAsTheyWereIfAWriteFails) {
  replace_file(at("a"), "kept");
  const std::string said = lines_from_child([&](const Child& child) {
    const rlimit limit{10, 10};
    (void)std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &limit);
    child.send(complaint([&] { replace_file(at("a"), "more than ten bytes"); }));
  });
  EXPECT_THAT(said, HasSubstr("a: File too large"));
  EXPECT_EQ(content("a"), "kept");
  EXPECT_EQ(count(), 1);
}

TEST_F(Files, AreWrittenThroughALink) {
  fs::create_symlink(at("a"), at("link"));
  replace_file(at("link"), "the first");
  replace_file(at("link"), "second");
  EXPECT_TRUE(fs::is_symlink(at("link")));
  EXPECT_EQ(content("a"), "second");
}

TEST_F(Files, AreCreatedOnlyOnce) {
  EXPECT_TRUE(create_file(at("a"), "first"));
  EXPECT_FALSE(create_file(at("a"), "second"));
  append_to_file(at("a"), " and more");
  append_to_file(at("b"), "new");
  EXPECT_EQ(content("a"), "first and more");
  EXPECT_EQ(content("b"), "new");
  EXPECT_EQ(count(), 2);
}

TEST_F(Files, SayWhyTheyCannotBeWritten) {
  const fs::path too_long = at("").concat(std::string(300, 'x'));
  for (const auto& write : std::initializer_list<std::function<void(const fs::path&)>>{
           [](const fs::path& path) { replace_file(path, "x"); },
           [](const fs::path& path) { create_file(path, "x"); },
           [](const fs::path& path) { append_to_file(path, "x"); }}) {
    EXPECT_THAT(complaint([&] { write(at("no/a")); }), HasSubstr("no/a: No such file"));
    EXPECT_THAT(complaint([&] { write(too_long); }), HasSubstr("File name too long"));
  }
  EXPECT_THAT(complaint([&] { replace_file(at("."), "x"); }), HasSubstr("Is a directory"));
  EXPECT_EQ(count(), 0);
}

TEST_F(Files, AreFoundWritableWithoutAChange) {
  replace_file(at("a"), "kept");
  for (const fs::path& path : {at("a"), at("new"), fs::path("/dev/null")})
    EXPECT_EQ(complaint([&] { require_writable(path); }), "") << path;
  EXPECT_THAT(complaint([&] { require_writable(""); }), HasSubstr("is empty"));
  EXPECT_THAT(complaint([&] { require_writable(at(".")); }), HasSubstr("Is a directory"));
  EXPECT_THAT(complaint([&] { require_writable(at("no/a")); }), HasSubstr("No such file"));
  EXPECT_EQ(content("a"), "kept");
  EXPECT_EQ(count(), 1);
}

TEST_F(Files, ThatAreOurOwnOutputKeepTheirPlace) {
  replace_file(at("other"), "");
  std::cout.flush();
  const std::string said = lines_from_child([&](const Child& child) {
    dup2(open(at("out").c_str(), O_WRONLY | O_CREAT, 0600), STDOUT_FILENO);
    std::cout << "before, ";
    replace_file(at("out"), "report");
    std::cout << ", after" << std::flush;
    if (is_stream(at("out")) && !is_stream(at("other")) && !prints_to_terminal())
      child.send("told apart");
  });
  EXPECT_EQ(said, "told apart\n");
  EXPECT_EQ(content("out"), "before, report, after");
}

TEST_F(Files, ThatWereGivenOpenAreAddedTo) {
  replace_file(at("a"), "0");
  const int given = open(at("a").c_str(), O_WRONLY);
  replace_file("/dev/fd/" + std::to_string(given), "1");
  replace_file("/proc/self/fd/" + std::to_string(given), "2");
  close(given);
  EXPECT_EQ(content("a"), "012");
  EXPECT_TRUE(is_stream("/dev/null"));
  EXPECT_FALSE(is_stream(at("missing")));
}

TEST_F(Files, HaveOnePlaceUnderManyNames) {
  fs::create_directory_symlink(at(""), at("link"));
  EXPECT_TRUE(is_same_place(at("a"), at("link/./a")));
  EXPECT_TRUE(is_same_place("missing", fs::current_path() / "missing"));
  EXPECT_FALSE(is_same_place(at("a"), at("b")));
}

TEST_F(Files, InATemporaryDirectoryGoWithIt) {
  const std::string said = lines_from_child([&](const Child& child) {
    setenv("TMPDIR", at("").c_str(), 1);  // NOLINT(concurrency-mt-unsafe): a child has one thread
    const TemporaryDirectory inner;
    replace_file(inner.path() / "a", "x");
    child.send(std::to_string(count()));
  });
  EXPECT_EQ(said, "1\n");
  EXPECT_EQ(count(), 0);
}

}  // namespace
}  // namespace imp
