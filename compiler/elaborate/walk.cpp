#include "compiler/elaborate/walk.hpp"

#include <algorithm>

namespace phic::elaborate {
namespace {

std::optional<Role> role_in_statement(syntax::Statement::Kind kind) {
  using Kind = syntax::Statement::Kind;
  switch (kind) {
    case Kind::play:
      return Role::played;
    case Kind::hold:
      return Role::time;
    case Kind::repeat:
      return Role::count;
    case Kind::until:
      return Role::trigger;
    case Kind::choice:
      return Role::condition;
    default:
      return std::nullopt;
  }
}

void visit_statement_sites(const std::vector<syntax::Statement>& statements, int depth,
                           const std::function<void(const Site&)>& visit) {
  for (const syntax::Statement& statement : statements) {
    if (const auto role = role_in_statement(statement.kind)) visit({statement.value, *role, depth});
    for (const syntax::Property& property : statement.properties) visit({property.value, Role::any, depth});
    visit_statement_sites(statement.body, depth + 1, visit);
    visit_statement_sites(statement.otherwise, depth + 1, visit);
  }
}

void visit_mentions(const Expression& expression, Mention::As as, int depth,
                    const std::function<void(const Mention&)>& visit) {
  using As = Mention::As;
  using Kind = Expression::Kind;
  As inner = As::value;
  if (expression.kind == Kind::call && as == As::value) {
    as = As::function;
    if (expression.text == "duration") inner = As::timed;
  }
  const bool is_truth = as == As::value && (expression.text == "true" || expression.text == "false");
  const bool is_word = expression.kind == Kind::name || expression.kind == Kind::call;
  if (is_word && !is_truth) visit({expression, as, depth});
  if (expression.kind == Kind::quantity) inner = As::unit;
  for (const Expression& operand : expression.operands) visit_mentions(operand, inner, depth + 1, visit);
}

}  // namespace

void for_each_site(const syntax::Block& block, const std::function<void(const Site&)>& visit) {
  if (block.length) visit({*block.length, Role::time});
  for (const syntax::Row& row : block.rows) {
    for (const syntax::Entry& entry : row.levels.entries) {
      if (entry.time) visit({*entry.time, Role::time});
    }
  }
  for (const syntax::SliceTable& table : block.tables) {
    for (const syntax::Slice& slice : table.slices) visit({slice.length, Role::time});
  }
  visit_statement_sites(block.body, 0, visit);
}

void for_each_site(const Symbol& symbol, const std::function<void(const Site&)>& visit) {
  if (symbol.block != nullptr) for_each_site(*symbol.block, visit);
  if (symbol.definition != nullptr) visit({*symbol.definition});
  if (symbol.replacement) visit({*symbol.replacement});
  if (symbol.input == nullptr) return;
  for (const Expression* bound : {&symbol.input->least, &symbol.input->most, &symbol.input->initial}) {
    visit({*bound, Role::count});
  }
}

void for_each_mention(const Site& site, const std::function<void(const Mention&)>& visit) {
  using As = Mention::As;
  const As as = site.role == Role::played ? As::played : site.role == Role::trigger ? As::trigger : As::value;
  visit_mentions(site.expression, as, site.depth, visit);
}

const Name* parameter_named(const syntax::Block* block, const Mention& mention) {
  if (block == nullptr || mention.as != Mention::As::value) return nullptr;
  const auto found = std::ranges::find(block->parameters, mention.word.text, &Name::text);
  return found == block->parameters.end() ? nullptr : &*found;
}

}  // namespace phic::elaborate
