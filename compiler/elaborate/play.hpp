#pragma once

#include "compiler/elaborate/scope.hpp"

// From statements to the waveform's graph. Each of these reports or throws what is wrong.
namespace phic::elaborate {

// A call is worked out once for each set of arguments.
const Node* play_block(Context& context, const Call& call);
const Node* play_call(Scope& caller, const Expression& call, bool may_be_mode = false);

const Node* play_statement(Scope& scope, const syntax::Statement& statement);
const Node* play_statements(Scope& scope, const std::vector<syntax::Statement>& statements);

const Node* play_together(Scope& scope, const syntax::Statement& together);  // together.cpp
const Node* play_chart(Scope& scope);                                        // chart.cpp
void state_claim(Scope& scope, const syntax::Statement& picture);            // picture.cpp

}  // namespace phic::elaborate
