// C files, as `verify`, `equiv` and `run` read them.
#include <string>
#include <utility>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "tests/support/shell.hpp"

namespace imp {
namespace {

using testing::HasSubstr;

class CFiles : public ShellTest {
 protected:
  [[nodiscard]] Finished verify(const std::string& text, const std::string& flags = "") const {
    write("a.c", text);
    return sh("impcheck verify a.c " + flags);
  }
  [[nodiscard]] Finished equiv(const std::string& a, const std::string& b,
                               const std::string& flags = "") const {
    write("a.c", a);
    write("b.c", b);
    return sh("impcheck equiv a.c b.c --require-proof " + flags);
  }
};

TEST_F(CFiles, WhatAbortsWhenCompiledIsRefutedUnderAnyName) {
  for (const char* body :
       {"int x = 0; if (x = 1) assert(0);", "int x = 2; assert(!x == 1);", "assert(010 == 10);",
        "int x = 0;\n#if 0\nx = 1;\n#endif\t\nassert(x == 1);", "assert(-7 / 2 == -4);",
        "int x = 1;\n//@ assert x == 2;\n", "int x = 0; // \\\nx = 1;\nassert(x);", "abort();",
        "int x = 0; assert(1 / x == 0);"}) {
    const std::string text =
        std::string("#include <assert.h>\nint main() {\n") + body + "\nreturn 0;\n}\n";
    EXPECT_EQ(verify(text).status, 1) << body;
    EXPECT_EQ(sh("impcheck verify -", text).status, 1) << body;
  }
}

TEST_F(CFiles, MacrosHaveTheirValues) {
  write("a.c", "#include <limits.h>\n# define N 10\nint main() { int x = N, y = INT_MAX; }\n");
  EXPECT_EQ(sh("impcheck run a.c").out, "x = 10\ny = 2147483647\n");
}

TEST_F(CFiles, WhatIsNotSupportedIsRefusedByNameAndLine) {
  for (const auto& [line, name] : std::initializer_list<std::pair<const char*, const char*>>{
           {"int *p;", "pointers"},
           {"int a[2];", "arrays"},
           {"unsigned u;", "unsigned"},
           {"size_t s;", "size_t"},
           {"n = 1u;", "1u"},
           {"n = 0x80000000;", "0x80000000"},
           {"n = -2147483648 - n;", "long"},
           {"n = n & 1;", "'&'"},
           {"goto end;", "goto"},
           {"switch (n) {}", "switch"},
           {"n = f(n);", "recursive"},
           {"n = g(n);", "'g'"},
           {"n = n++ + n;", "order"},
           {"n = n++;", "order"},
           {"static int s;", "static"},
           {"n = EOF;", "EOF"},
           {"while (n) { int t; n = t; }", "'t'"},
           {"int x = x;", "'x'"},
           {"#pragma omp parallel", "#pragma"},
           {"#ifdef __GNUC__", "__GNUC__"},
           {"//@ ghost int g;", "ghost"},
           {"while (unknown()) n++;", "unknown"}}) {
    const Finished run = verify(std::string("int f(int n) {\n") + line + "\nreturn n;\n}\n");
    EXPECT_EQ(run.status, 2) << line;
    EXPECT_THAT(run.err.substr(0, run.err.find('\n')),
                testing::AllOf(HasSubstr("a.c:2:"), HasSubstr(name)));
  }
}

TEST_F(CFiles, TheOutputNamesTheModelAndWhatAProofIgnores) {
  const std::string text = "int f(int x) { assert(x + 1 > x); return 0; }";
  EXPECT_THAT(verify(text).out, testing::AllOf(HasSubstr("--ints z --division trunc"),
                                               HasSubstr("ignores overflow")));
  EXPECT_EQ(verify(text, "--ints wrap32").status, 1);
  EXPECT_EQ(verify(text, "--ints checked32").status, 1);
  EXPECT_EQ(verify("int main() { assert(-7 / 2 == -4); }", "--division floor").status, 0);
}

TEST_F(CFiles, AnInputIsAnIntEvenAmongUnboundedIntegers) {
  EXPECT_EQ(equiv("int f(int x) { return x <= 2147483647; }", "int f(int y) { return 1; }").status,
            0);
}

TEST_F(CFiles, ParametersArePairedByPosition) {
  const std::string a = "int f(int a, int b, char **unused) { return a - b; }";
  EXPECT_EQ(equiv(a, "int g(int b, int c, void *p) { int a = c; return b - a; }").status, 0);
  const Finished swapped = equiv(a, "int f(int b, int a, char **unused) { return a - b; }");
  EXPECT_EQ(swapped.status, 1);
  EXPECT_THAT(swapped.out, HasSubstr("they differ in return"));
  EXPECT_EQ(equiv(a, "int f(int a) { return a; }").status, 2);
}

TEST_F(CFiles, TheLastFunctionIsComparedUnlessOneIsNamed) {
  const std::string a =
      "int lib(int x) { return x < 0 ? 0 : x; } int client(int x) { return lib(x * x); }";
  const std::string b = "int lib(int x) { return x; } int client(int x) { return lib(x * x); }";
  EXPECT_EQ(equiv(a, b).status, 0);
  EXPECT_EQ(equiv(a, b, "--function lib").status, 1);
  EXPECT_EQ(equiv(a, b, "--function none").status, 2);
}

TEST_F(CFiles, AnAbortAndAGlobalAreObserved) {
  EXPECT_EQ(equiv("int f(int x) { assert(x); return 0; }", "int f(int x) { return 0; }").status, 1);
  EXPECT_EQ(
      equiv("int n; int f(void) { return ++n; }", "int n; int f(void) { return n = 1; }").status,
      1);
  EXPECT_EQ(equiv("int n; void f(void) { n += 2; }", "int n; void f(void) { n++; }").status, 1);
  EXPECT_EQ(equiv("void f(void) { exit(1); }", "void f(void) { exit(2); }").status, 1);
}

TEST_F(CFiles, AMainWithNoResultIsComparedByItsVariables) {
  EXPECT_EQ(equiv("int main() { int x; int y = x + 1; return 0; }",
                  "int main() { int x; int y = x + 2; return 0; }")
                .status,
            1);
}

TEST_F(CFiles, LoopsWithJumpsAreProved) {
  const std::string a =
      "int f(int n) { int s = 0; for (int i = 0; i < n; i++) { if (i % 2) continue; s += i; } "
      "return s; }";
  const std::string b =
      "int f(int m) { int t = 0, j = 0; while (1) { if (j >= m) break; if (j % 2 == 0) t += j; "
      "j++; } return t; }";
  EXPECT_EQ(equiv(a, b).status, 0);
  EXPECT_EQ(equiv(a, b, "--ints wrap32").status, 0);
}

TEST_F(CFiles, TheConventionsOfSvCompAreFollowed) {
  const std::string helpers =
      "extern void abort(void); extern int __VERIFIER_nondet_int(void);\n"
      "extern void fail(const char *) __attribute__((__noreturn__));\n"
      "void reach_error() { fail(\"no\"); }\n"
      "void need(int c) { if (!c) { abort(); } }\n"
      "void check(int c) { if (!(c)) { ERROR: { reach_error(); abort(); } } return; }\n"
      "int main() { int n = __VERIFIER_nondet_int(), i = 0; need(n >= 0); while (i < n) i++;\n";
  EXPECT_EQ(verify(helpers + "check(i == n); }", "--infer").status, 0);
  const Finished wrong = verify(helpers + "check(i > 0); }", "--infer");
  EXPECT_EQ(wrong.status, 1);
  EXPECT_THAT(wrong.out, HasSubstr("the run from {n = 0} reaches line 7"));
}

TEST_F(CFiles, ImpInsideMainIsStillReadWhereItIsNoC) {
  const Finished run =
      sh("impcheck run -", "int main() { x := 2; while x < 5 do x := x + 1 done }");
  EXPECT_EQ(run.out, "x = 5\n");
  EXPECT_THAT(run.err, HasSubstr("this is not C"));
}

}  // namespace
}  // namespace imp
