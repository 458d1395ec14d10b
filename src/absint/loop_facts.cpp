#include "src/absint/loop_facts.hpp"

#include <algorithm>
#include <utility>

#include "src/core/walk.hpp"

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

/// Adds what `c` contributes to the loop around it.
void gather(Com c, LoopFacts& around, std::unordered_map<NodeId, LoopFacts>& all) {
  for (const Com s : Statements{c}) {
    switch (s.kind()) {
      case ComKind::skip:
      case ComKind::assert_:
      case ComKind::print: break;
      case ComKind::assign:
        around.assigned.push_back(s.var());
        if (s.expression().is(Op::num)) around.thresholds.push_back(s.expression().value());
        break;
      case ComKind::seq: gather(s, around, all); break;
      case ComKind::if_:
        add_thresholds(s.guard(), around);
        gather(s.then_branch(), around, all);
        gather(s.else_branch(), around, all);
        break;
      case ComKind::while_:
        LoopFacts own{.height = 0, .assigned = {}, .thresholds = {0}};
        add_thresholds(s.guard(), own);
        gather(s.body(), own, all);
        around.height = std::max(around.height, ++own.height);
        sort_uniquely(own.assigned);
        sort_uniquely(own.thresholds);
        around.assigned.insert(around.assigned.end(), own.assigned.begin(), own.assigned.end());
        add_thresholds(s.guard(), around);
        all[s.id()] = std::move(own);
    }
  }
}

}  // namespace

std::unordered_map<NodeId, LoopFacts> loop_facts(Com c) {
  std::unordered_map<NodeId, LoopFacts> all;
  LoopFacts outside;
  gather(c, outside, all);
  return all;
}

}  // namespace imp
