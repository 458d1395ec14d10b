// A sequence nests as deeply as it is long, so nothing here recurses.

#include <iterator>
#include <utility>

#include <impcheck/language.hpp>

namespace impcheck {

Children::Children(std::initializer_list<Term> terms) : vector(terms) {}

Children::Children(std::vector<Term> terms) noexcept : vector(std::move(terms)) {}

// NOLINTNEXTLINE(bugprone-copy-constructor-init): the copy of the base would recurse
Children::Children(const Children& other) : vector() {
  std::vector<std::pair<const Children*, Children*>> work;
  for (std::pair next{&other, this};; next = work.back(), work.pop_back()) {
    const auto [from, to] = next;
    to->reserve(from->size());
    for (const Term& term : *from) {
      to->push_back({term.op, {}, term.name, term.value});
      if (!term.children.empty()) work.emplace_back(&term.children, &to->back().children);
    }
    if (work.empty()) return;
  }
}

Children& Children::operator=(const Children& other) {
  if (this != &other) *this = Children(other);
  return *this;
}

Children& Children::operator=(Children&& other) noexcept {
  // `other` may lie inside this.
  Children taken(std::move(other));
  swap(taken);
  return *this;
}

Children::~Children() {
  while (!empty()) {
    std::vector<Term> below;
    below.swap(back().children);
    pop_back();
    for (Term& term : below) {
      if (!term.children.empty()) push_back(std::move(term));
    }
  }
}

bool operator==(const Term& a, const Term& b) {
  std::vector<std::pair<const Term*, const Term*>> work = {{&a, &b}};
  while (!work.empty()) {
    const auto [x, y] = work.back();
    work.pop_back();
    if (x->op != y->op || x->name != y->name || x->value != y->value ||
        x->children.size() != y->children.size())
      return false;
    for (std::size_t i = 0; i < x->children.size(); ++i)
      work.emplace_back(&x->children[i], &y->children[i]);
  }
  return true;
}

}  // namespace impcheck
