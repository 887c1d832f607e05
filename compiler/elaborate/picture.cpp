#include <fmt/core.h>

#include "compiler/elaborate/play.hpp"
#include "compiler/elaborate/properties.hpp"
#include "compiler/limits.hpp"

namespace phic::elaborate {
namespace {

Claim::Window evaluate_window(Scope& scope, const Expression& written) {
  if (written.kind != Expression::Kind::range) {
    throw DesignError("bad-value", written.span, "expected the first and the last, such as `136..357`");
  }
  const std::int64_t first =
      scope.whole(written.operands[0], "the first of a window", 0, limits::window_coordinate);
  return {first, scope.whole(written.operands[1], "the last of a window", first, limits::window_coordinate)};
}

}  // namespace

void state_claim(Scope& scope, const syntax::Statement& picture) {
  Context& context = scope.context;
  if (scope.call.block->kind != syntax::Block::Kind::mode) {
    throw DesignError("syntax", picture.span,
                      "`picture` says what a whole mode delivers, so it belongs in a mode");
  }
  const Properties given(context, picture.properties,
                         {"rows", "columns", "bin_rows", "bin_columns", "fields", "sweep"}, "a picture");
  const auto factor = [&](const std::string& key) {
    const Expression* written = given.find(key);
    return written == nullptr ? 1
                              : scope.whole(*written, fmt::format("`{}`", key), 1, limits::window_coordinate);
  };
  Claim claim{.picture = picture.kind == syntax::Statement::Kind::picture,
              .bin_rows = factor("bin_rows"),
              .bin_columns = factor("bin_columns"),
              .fields = factor("fields"),
              .span = picture.span};
  if (const Expression* rows = given.find("rows")) claim.rows = evaluate_window(scope, *rows);
  if (const Expression* columns = given.find("columns")) claim.columns = evaluate_window(scope, *columns);
  if (const Expression* sweep = given.find("sweep")) claim.sweep = scope.truth(*sweep);
  const auto [first, is_new] = context.claims.emplace(scope.call.block, claim);
  if (!is_new) throw repeated("this mode has two `picture` statements", picture.span, first->second.span);
}

}  // namespace phic::elaborate
