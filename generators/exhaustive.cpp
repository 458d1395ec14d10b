#include "generators/exhaustive.hpp"

#include <numeric>

namespace imp {

Enumeration::Enumeration(Constructs allowed, std::size_t max_size)
    : max_size_(std::min(max_size, kMaxSize)) {
  using enum Sort;
  const auto add = [&](Sort sort, Op op, std::uint64_t variants, const std::vector<Sort>& parts) {
    if (allowed.has(op)) productions_.push_back({sort, op, variants, parts});
  };
  add(expression, Op::num, 3, {});
  add(expression, Op::var, 2, {});
  for (const Op op : kArithmetic) add(expression, op, 1, {expression, expression});
  for (const Op op : {Op::true_, Op::false_}) add(test, op, 1, {});
  for (const Op op : kComparisons) add(test, op, 1, {expression, expression});
  add(test, Op::not_, 1, {test});
  for (const Op op : {Op::and_, Op::or_}) add(test, op, 1, {test, test});
  for (const Sort sort : {statement, command}) {
    add(sort, Op::skip, 1, {});
    add(sort, Op::assign, 2, {expression});
    add(sort, Op::if_, 1, {test, command, command});
    add(sort, Op::while_, 1, {test, command});
  }
  add(command, Op::seq, 1, {allowed.has(Construct::groups) ? command : statement, command});
  for (std::size_t size = 1; size <= max_size_; ++size) {
    for (const Production& p : productions_)
      counts_[std::size_t(p.sort)][size] += p.variants * ways(p.parts, size - 1);
  }
}

std::uint64_t Enumeration::ways(std::span<const Sort> parts, std::size_t size) const {
  if (parts.empty()) return size == 0 ? 1 : 0;
  std::uint64_t total = 0;
  for (std::size_t first = 1; first <= size; ++first) {
    total += counts_[std::size_t(parts[0])][first] * ways(parts.subspan(1), size - first);
  }
  return total;
}

std::uint64_t Enumeration::count() const {
  const auto& by_size = counts_[std::size_t(Sort::command)];
  return std::accumulate(by_size.begin(), by_size.end(), std::uint64_t{0});
}

Term Enumeration::build(Tree& tree, Sort sort, std::size_t size, std::uint64_t number) const {
  for (const Production& p : productions_) {
    const std::uint64_t total = p.sort == sort ? p.variants * ways(p.parts, size - 1) : 0;
    if (number >= total) {
      number -= total;
      continue;
    }
    const std::uint64_t variant = number % p.variants;
    number /= p.variants;
    Children children;
    std::size_t left = size - 1;
    for (std::size_t i = 0; i < p.parts.size(); ++i) {
      const auto& counts = counts_[std::size_t(p.parts[i])];
      const auto with_first_of = [&](std::size_t n) {
        return counts[n] * ways(std::span(p.parts).subspan(i + 1), left - n);
      };
      std::size_t own = 1;
      for (; number >= with_first_of(own); ++own) number -= with_first_of(own);
      children[i] = build(tree, p.parts[i], own, number % counts[own]);
      number /= counts[own];
      left -= own;
    }
    if (p.op == Op::num) return tree.num(std::int64_t(variant));
    if (p.op == Op::var) return tree.var(Var(variant));
    return p.op == Op::assign ? tree.assign(Var(variant), children[0])
                              : tree.make(p.op, children[0], children[1], children[2]);
  }
  return {};
}

Program Enumeration::program(std::uint64_t number) const {
  const auto& by_size = counts_[std::size_t(Sort::command)];
  std::size_t size = 1;
  for (; number >= by_size[size]; ++size) number -= by_size[size];
  Program program;
  program.names = Names::standard(2);
  program.set_body(build(program.tree, Sort::command, size, number));
  return program;
}

}  // namespace imp
