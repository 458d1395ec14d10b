#include "src/absint/loop_facts.hpp"

#include <algorithm>

#include "src/syntax/walk.hpp"

namespace imp {
namespace {

template <class T>
void sort_uniquely(std::vector<T>& list) {
  std::ranges::sort(list);
  list.erase(std::ranges::unique(list).begin(), list.end());
}

void add_thresholds(Term t, LoopFacts& facts) {
  for_each_node(t, [&](Term node) {
    if (node.is(Op::num))
      facts.thresholds.insert(facts.thresholds.end(),
                              {node.value() - 1, node.value(), node.value() + 1});
  });
}

/// Adds what `c` contributes to the loop around it, if there is one.
void gather(Term c, LoopFacts* around, std::unordered_map<NodeId, LoopFacts>& all) {
  for (const Term s : Statements{c}) {
    if (s.is(Op::seq)) {
      gather(s, around, all);
    } else if (s.is(Op::assign) && around != nullptr) {
      around->assigned.push_back(s.var());
      if (s.operand().is(Op::num)) around->thresholds.push_back(s.operand().value());
    } else if (s.is(Op::if_)) {
      if (around != nullptr) add_thresholds(s.guard(), *around);
      gather(s.then_branch(), around, all);
      gather(s.else_branch(), around, all);
    } else if (s.is(Op::while_)) {
      LoopFacts own{.height = 0, .assigned = {}, .thresholds = {0}};
      add_thresholds(s.guard(), own);
      gather(s.body(), &own, all);
      ++own.height;
      sort_uniquely(own.assigned);
      sort_uniquely(own.thresholds);
      if (around != nullptr) {
        around->height = std::max(around->height, own.height);
        around->assigned.insert(around->assigned.end(), own.assigned.begin(), own.assigned.end());
        add_thresholds(s.guard(), *around);
      }
      all[s.id()] = std::move(own);
    }
  }
}

}  // namespace

std::unordered_map<NodeId, LoopFacts> loop_facts(Term c) {
  std::unordered_map<NodeId, LoopFacts> all;
  gather(c, nullptr, all);
  return all;
}

}  // namespace imp
