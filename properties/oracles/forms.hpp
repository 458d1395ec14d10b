#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "generators/rng.hpp"

// The forms of text that the manual describes, from the tables in `forms/`. There `⏎` is a line
// end, `⇥` a tab, and `‸` the place that a message points at. The holes are filled at random:
//
//   $x $y $z $i  different names     $e $f  expressions    $c $d $g  statements, with `:=`
//   $n           a positive number   $b $p $q  tests       $s $t     statements, with `=`
namespace imp {

struct Wording {
  std::string text;
  std::string canonical;  // Empty if the text is refused.
  std::string remark;     // Words of its error or its warning, or else the caption of its `print`.
  std::string place;      // As `line:column`, if a message points at one.
};

Wording readable_text(Rng& rng);
Wording refused_text(Rng& rng);

/// `text` as some editor would save it: in any encoding that can hold it, with any line ends.
std::string saved_by_an_editor(Rng& rng, std::string_view text);

/// The file `forms/NAME.txt`, which the build embeds.
std::string_view table_of_forms(std::string_view name);

}  // namespace imp
