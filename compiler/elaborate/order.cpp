#include "compiler/elaborate/order.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/elaborate/walk.hpp"
#include "compiler/limits.hpp"

namespace phic::elaborate {
namespace {

// The symbol that a word stands for, if it is of a kind that can stand there.
Symbol* mentioned_symbol(const Context& context, const syntax::Block* block, const Mention& mention) {
  using As = Mention::As;
  if (mention.as == As::function || parameter_named(block, mention) != nullptr) return nullptr;
  const bool wants_value = mention.as == As::value || mention.as == As::unit;
  if (wants_value && mention.word.text == "tick") return context.clock;
  Symbol* symbol = context.find(mention.word.text);
  if (symbol == nullptr) return nullptr;
  if (mention.as == As::unit) return symbol->kind == Symbol::Kind::unit ? symbol : nullptr;
  return (wants_value ? symbol->is_value() : symbol->block != nullptr) ? symbol : nullptr;
}

// A depth-first search with a stack of its own.
class SymbolSorter {
 public:
  explicit SymbolSorter(Context& context) : context_(context) {}

  void visit(Symbol& root) {
    if (!marks_.contains(&root)) open(root);
    while (!path_.empty()) {
      Visit& top = path_.back();
      if (top.next == top.references.size()) {
        close();
        continue;
      }
      const Reference reference = top.references[top.next++];
      const auto mark = marks_.find(reference.symbol);
      if (mark == marks_.end()) {
        open(*reference.symbol);
      } else if (mark->second.is_open) {
        report_cycle(reference, mark->second.place_in_path);
      }
    }
  }

  std::vector<Symbol*> take() { return std::move(order_); }

 private:
  struct Reference {
    Symbol* symbol = nullptr;
    Span span;
    int depth = 0;
  };
  struct Visit {
    Symbol* symbol = nullptr;
    std::vector<Reference> references;
    std::size_t next = 0;
  };
  struct Mark {
    bool is_open = true;
    std::size_t place_in_path = 0;
    int height = 0;  // of the calls below it
  };

  void open(Symbol& symbol) {
    marks_[&symbol].place_in_path = path_.size();
    Visit& visit = path_.emplace_back(Visit{&symbol});
    for_each_site(symbol, [&](const Site& site) {
      for_each_mention(site, [&](const Mention& mention) {
        Symbol* named = mentioned_symbol(context_, symbol.block, mention);
        if (named == nullptr) return;
        named->used = true;
        visit.references.push_back({named, mention.word.span, mention.depth});
      });
    });
  }

  void close() {
    Symbol& symbol = *path_.back().symbol;
    Mark& mark = marks_[&symbol];
    for (const Reference& reference : path_.back().references) {
      if (reference.symbol->block == nullptr) continue;
      // What calls a failed block fails with it, so a long chain gives one error.
      symbol.failed = symbol.failed || reference.symbol->failed;
      mark.height = std::max(mark.height, marks_[reference.symbol].height + reference.depth + 1);
    }
    if (mark.height > limits::call_depth && !symbol.failed) {
      symbol.failed = true;
      context_.reporter.report(
          {.rule = "too-large",
           .message = fmt::format("the calls and braces inside `{}` nest more than {} deep", symbol.name.text,
                                  limits::call_depth),
           .span = symbol.name.span});
    }
    mark.is_open = false;
    order_.push_back(&symbol);
    path_.pop_back();
  }

  void report_cycle(const Reference& reference, std::size_t start) {
    if (std::exchange(path_.back().symbol->failed, true)) return;
    std::string cycle;
    for (std::size_t i = start; i < std::min(path_.size(), start + limits::shown_cycle_names); ++i) {
      cycle += path_[i].symbol->name.text + " > ";
    }
    if (path_.size() - start > limits::shown_cycle_names) cycle += "... > ";
    const std::string& name = reference.symbol->name.text;
    const bool is_block = reference.symbol->block != nullptr;
    context_.reporter.report(
        {.rule = "recursion",
         .message = fmt::format("`{}` is defined in terms of itself: {}{}", name, cycle, name),
         .span = reference.span,
         .help = is_block ? "to play something several times, use `repeat`" : ""});
  }

  Context& context_;
  std::unordered_map<const Symbol*, Mark> marks_;
  std::vector<Visit> path_;
  std::vector<Symbol*> order_;
};

}  // namespace

std::vector<Symbol*> order_symbols(Context& context) {
  SymbolSorter sorter(context);
  if (context.clock != nullptr) sorter.visit(*context.clock);
  for (Symbol& symbol : context.symbols) sorter.visit(symbol);
  return sorter.take();
}

}  // namespace phic::elaborate
