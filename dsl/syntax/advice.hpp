#pragma once

#include <optional>
#include <string>

#include "dsl/diagnostic.hpp"
#include "dsl/syntax/token.hpp"

// Guesses at what the writer of faulty text meant.
namespace phic::syntax {

Diagnostic syntax_error(Span span, std::string message, std::string help = {});

// The error for text that is no token at all.
std::optional<Diagnostic> lexical_error(const Token& token);

// For `found`, after `before`, where the grammar expected `wanted`. Empty if there is no advice.
std::string syntax_help(const Token& before, const Token& found, const std::string& wanted);

}  // namespace phic::syntax
