#include "bench/workload.hpp"

#include <array>
#include <utility>
#include <vector>

#include "src/syntax/read/parser.hpp"

namespace imp::bench {
namespace {

using Word = std::int64_t;

Word division(Word n) {
  Word result = 0;
  for (Word b = 3; b < 10; ++b) {
    Word r = n;
    Word q = 0;
    for (; b <= r; ++q) r -= b;
    result += q + r;
  }
  return result;
}

Word gcd(Word n) {
  Word result = 0;
  for (Word i = 1; i <= n; ++i) {
    for (Word j = 1; j <= n; ++j) {
      Word a = i;
      for (Word b = j; b != 0;) a = std::exchange(b, a % b);
      result += a;
    }
  }
  return result;
}

Word primes(Word n) {
  Word result = 0;
  for (Word p = 2; p < n; ++p) {
    Word d = 2;
    while (d * d <= p && p % d != 0) ++d;
    if (d * d > p) ++result;
  }
  return result;
}

Word collatz(Word n) {
  Word result = 0;
  for (Word i = 1; i <= n; ++i) {
    for (Word x = i; x != 1; ++result) x = x % 2 == 0 ? x / 2 : (3 * x) + 1;
  }
  return result;
}

Word recurrence(Word n) {
  Word result = 0;
  Word x = 1;
  for (Word i = 0; i < n; ++i) {
    x = (x * 48271 + 11) % 1'000'003;
    if (x % 3 == 0) {
      result += x;
    } else {
      result += x < 500'000 ? -i : 7;
    }
  }
  return result;
}

Word triples(Word n) {
  Word result = 0;
  for (Word c = 1; c <= n; ++c) {
    for (Word b = 1; b <= c; ++b) {
      for (Word a = 1; a <= b; ++a) result += Word(a * a + b * b == c * c);
    }
  }
  return result;
}

Word factorial(Word n) {
  constexpr Word kBase = 1'000'000'000;
  std::vector<Word> limbs = {1};
  for (Word i = 1; i <= n; ++i) {
    Word carry = 0;
    for (Word& limb : limbs) {
      const Word product = (limb * i) + carry;
      limb = product % kBase;
      carry = product / kBase;
    }
    if (carry > 0) limbs.push_back(carry);
  }
  Word result = 0;
  for (std::size_t k = limbs.size(); k-- > 0;) result = (result * kBase + limbs[k]) % 1'000'003;
  return result;
}

}  // namespace

std::span<const Workload> workloads() {
  static constexpr auto kAll = std::to_array<Workload>({{"division", division},
                                                        {"gcd", gcd},
                                                        {"primes", primes},
                                                        {"collatz", collatz},
                                                        {"recurrence", recurrence},
                                                        {"triples", triples},
                                                        {"factorial", factorial}});
  return kAll;
}

LoadedWorkload::LoadedWorkload(const Workload& workload)
    : program(parse(read_source(bench_file(std::string("workloads/") + workload.name + ".imp")))),
      size(program.body().first().expression().value().small()),
      result(program.post().lhs().var()),
      expected(program.post().rhs().value().small()) {}

std::string bench_file(const std::string& relative) { return IMPCHECK_BENCH_DIR "/" + relative; }

}  // namespace imp::bench
