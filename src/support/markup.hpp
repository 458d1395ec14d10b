#pragma once

// What every report in XML or HTML shares.

#include <string>
#include <string_view>

namespace imp {

/// Any bytes as the text of an element or of a quoted attribute, in XML or HTML. What XML forbids
/// (control characters, invalid UTF-8, U+FFFE and U+FFFF) is spelled out, as in `\x1b`.
std::string escaped(std::string_view text);

/// Any bytes as one line in which Markdown sees no markup.
std::string markdown_text(std::string_view text);

/// A whole page, which loads nothing and runs no script. `title` is text and `body` is markup.
///
/// The stylesheet follows the reader's light or dark scheme. `style` is added to it, and may use
/// its variables: `--page --card --line --ink --muted --accent`, and `--good --bad --warn`, each
/// with a `-soft` background. It styles headings, tables, `pre`, `code` and `details`, and has:
///
///     .card                        a panel; `.cards` around several makes a grid
///     .tiles > div > b, span       large figures with their captions
///     .badge                       a verdict; with `.good`, `.bad` or `.warn`, as for `.notice`
///     .scroll                      around a table that may be wider than the screen
///     .num                         a cell of figures
///     .muted                       lesser text
std::string html_page(std::string_view title, std::string_view body, std::string_view style = "");

}  // namespace imp
