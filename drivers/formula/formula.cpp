// muParser parses; its byte code is then turned into a Program. Its own evaluator takes one point at a time,
// cannot be shared between threads, and in bulk mode starts OpenMP threads that compete with the MPI ranks.
#include "drivers/formula/formula.hpp"

#include <muParser.h>

#include <algorithm>
#include <cmath>

#include "drivers/formula/operations.hpp"
#include "drivers/formula/spelling.hpp"
#include "kernels/base/vec3.hpp"

namespace cttk {
namespace {

using formula::Operation;
using formula::operator_named;
using formula::Program;

// muParser is only told how many arguments a function takes. The user data says which one it is.
double takes_one(void*, double) { return 0; }
double takes_two(void*, double, double) { return 0; }
double takes_many(void*, const double*, int) { return 0; }

std::string cause_of(const mu::ParserError& error) {
  switch (error.GetCode()) {
    case mu::ecTOO_MANY_PARAMS:
      return "too many arguments for " + error.GetToken() + "; if there is a decimal comma, write a point";
    case mu::ecTOO_FEW_PARAMS:
      return "too few arguments for " + error.GetToken();
    case mu::ecUNEXPECTED_EOF:
      return "it ends too early";
    case mu::ecUNEXPECTED_VAL:
    case mu::ecUNEXPECTED_VAR:
    case mu::ecUNEXPECTED_FUN:
      return "an operator is missing before '" + error.GetToken() + "'";
    case mu::ecMISSING_ELSE_CLAUSE:
    case mu::ecMISPLACED_COLON:
      return "a conditional is written as condition ? a : b";
    default:
      return error.GetToken().empty() ? "it does not parse"
                                      : "unexpected '" + error.GetToken().substr(0, 20) + "'";
  }
}

const char* symbol_of(mu::ECmdCode code) {
  static const std::map<mu::ECmdCode, const char*> symbols{
      {mu::cmADD, "+"},  {mu::cmSUB, "-"},   {mu::cmMUL, "*"}, {mu::cmDIV, "/"},
      {mu::cmLT, "<"},   {mu::cmGT, ">"},    {mu::cmLE, "<="}, {mu::cmGE, ">="},
      {mu::cmNEQ, "!="}, {mu::cmLAND, "&&"}, {mu::cmEQ, "=="}, {mu::cmLOR, "||"}};
  return symbols.at(code);
}

class Compiler {
 public:
  Compiler(const std::vector<std::string>& variables, const FormulaScope& scope, Program& program,
           std::map<std::string, Operation>& lookups)
      : variables_(variables), scope_(scope), program_(program), lookups_(lookups) {}

  // Returns the step that holds the formula's value.
  int compile(const std::string& text) {
    const formula::Spelling spelling = formula::check_spelling(text, variables_, scope_);
    try {
      mu::Parser parser;
      prepare(parser, spelling.functions);
      // Each name is a muParser variable that holds the index of its step.
      std::map<std::string, double> steps;
      for (const std::string& name : spelling.values)
        parser.DefineVar(name, &(steps[name] = step_named(name)));
      parser.SetExpr(spelling.text);
      parser.Eval();  // the first evaluation builds the byte code
      if (const std::string plain = formula::without_chained_comparisons(spelling.text);
          plain != spelling.text) {
        parser.SetExpr(plain);  // only now, so that mistakes are named at the user's positions
        parser.Eval();
      }
      return translate(parser.GetByteCode().GetBase());
    } catch (const mu::ParserError& error) {
      formula::refuse(text, static_cast<std::size_t>(error.GetPos()), cause_of(error));
    } catch (const std::out_of_range&) {
      formula::refuse(text, text.size(), "it does not parse");  // muParser let unbalanced byte code through
    }
  }

 private:
  struct Callee {
    const Operation* operation;
    bool is_lookup;
  };

  void prepare(mu::Parser& parser, const std::set<std::string>& functions) {
    std::string name_characters;
    for (int code = 1; code < 256; ++code) {
      if (formula::is_name_character(static_cast<char>(code))) name_characters += static_cast<char>(code);
    }
    parser.DefineNameChars(name_characters.c_str());
    parser.EnableOptimizer(false);  // it reorders arithmetic
    parser.ClearFun();
    parser.ClearConst();
    for (const std::string& name : functions) {
      const auto table = scope_.tables.find(name);
      const bool is_lookup = table != scope_.tables.end();
      if (is_lookup) lookups_.try_emplace(name, formula::guarded_lookup(table->second));
      Callee& callee = callees_[name];
      callee = {is_lookup ? &lookups_.at(name) : &formula::built_in_functions().at(name), is_lookup};
      if (name == "min" || name == "max") {
        parser.DefineFunUserData(name, takes_many, &callee, false);
      } else if (is_lookup || callee.operation->arity == 1) {
        parser.DefineFunUserData(name, takes_one, &callee, false);
      } else {
        parser.DefineFunUserData(name, takes_two, &callee, false);
      }
    }
  }

  int step_named(const std::string& name) {
    const auto variable = std::find(variables_.begin(), variables_.end(), name);
    if (variable != variables_.end())
      return program_.variable(static_cast<int>(variable - variables_.begin()));
    if (name == "pi") return program_.constant(pi);
    const auto parameter = scope_.parameters.find(name);
    if (parameter != scope_.parameters.end()) return program_.constant(parameter->second);
    if (abbreviations_.count(name) == 0) abbreviations_.emplace(name, compile(scope_.abbreviations.at(name)));
    return abbreviations_.at(name);
  }

  int apply(const char* symbol, int a, int b = 0, int c = 0) {
    return program_.apply(operator_named(symbol), {a, b, c});
  }

  // Small whole powers become products, which are many times faster than pow().
  int power(int base, int exponent) {
    const double n = program_.step(exponent).is_constant() ? program_.step(exponent).value : 0;
    if (n == 0 || n != std::floor(n) || std::abs(n) > 16) return apply("^", base, exponent);
    if (n < 0) return apply("/", program_.constant(1), power(base, program_.constant(-n)));
    if (n == 1) return base;
    const int root = power(base, program_.constant(std::floor(n / 2)));
    return std::fmod(n, 2) == 0 ? apply("*", root, root) : apply("*", apply("*", root, root), base);
  }

  static int pop(std::vector<int>& stack) {
    const int top = stack.at(stack.size() - 1);
    stack.pop_back();
    return top;
  }

  int call(const mu::SToken& token, std::vector<int>& stack, int wanted) {
    int last = pop(stack);
    const auto* callee = static_cast<const Callee*>(token.Fun.cb._pUserData);
    if (callee == nullptr) return token.Fun.cb.call_fun<1>(1.0) < 0 ? apply("neg", last) : last;  // a sign
    if (callee->is_lookup) return program_.apply(*callee->operation, {last, wanted, 0});
    if (callee->operation->arity == 1) return program_.apply(*callee->operation, {last, 0, 0});
    for (int n = 1; n < std::abs(token.Fun.argc); ++n) {
      last = program_.apply(*callee->operation, {pop(stack), last, 0});
    }
    return last;
  }

  // The byte code is in reverse Polish order.
  int translate(const mu::SToken* token) {
    std::vector<int> stack;
    std::vector<int> wanted{program_.constant(1)};  // where each enclosing branch is taken
    for (; token->Cmd != mu::cmEND; ++token) {
      if (token->Cmd == mu::cmVAL) {
        stack.push_back(program_.constant(token->Val.data2));
      } else if (token->Cmd == mu::cmVAR) {
        stack.push_back(static_cast<int>(*token->Val.ptr));
      } else if (token->Cmd == mu::cmFUNC) {
        stack.push_back(call(*token, stack, wanted.at(wanted.size() - 1)));
      } else if (token->Cmd == mu::cmIF) {
        wanted.push_back(apply("&&", wanted.at(wanted.size() - 1), stack.at(stack.size() - 1)));
      } else if (token->Cmd == mu::cmELSE) {
        const int taken = pop(wanted);
        wanted.push_back(apply(">", wanted.at(wanted.size() - 1), taken));
      } else {
        const int b = pop(stack);
        const int a = pop(stack);
        if (token->Cmd == mu::cmENDIF) {
          pop(wanted);
          stack.push_back(apply("?", pop(stack), a, b));
        } else {
          stack.push_back(token->Cmd == mu::cmPOW ? power(a, b) : apply(symbol_of(token->Cmd), a, b));
        }
      }
    }
    if (stack.size() != 1) throw std::out_of_range("unbalanced byte code");
    return stack[0];
  }

  const std::vector<std::string>& variables_;
  const FormulaScope& scope_;
  Program& program_;
  std::map<std::string, Operation>& lookups_;
  std::map<std::string, Callee> callees_;
  std::map<std::string, int> abbreviations_;  // their steps: each is compiled once
};

}  // namespace

struct Formula::Parsed {
  std::string text;
  std::vector<std::string> variables;
  std::map<std::string, Operation> lookups;  // the program points into this
  Program program;
  int result = 0;
};

Formula::Formula(const std::string& text, const std::vector<std::string>& variables,
                 const FormulaScope& scope) {
  auto parsed = std::make_shared<Parsed>();
  parsed->text = text;
  parsed->variables = variables;
  parsed->result = Compiler(variables, scope, parsed->program, parsed->lookups).compile(text);
  parsed_ = std::move(parsed);
}

const std::string& Formula::text() const { return parsed_->text; }

bool Formula::uses(const std::string& variable) const {
  const auto& names = parsed_->variables;
  return parsed_->program.uses(
      static_cast<int>(std::find(names.begin(), names.end(), variable) - names.begin()));
}

std::optional<double> Formula::constant() const {
  const formula::Step& step = parsed_->program.step(parsed_->result);
  return step.is_constant() ? std::optional(step.value) : std::nullopt;
}

void Formula::evaluate(const std::vector<const double*>& columns, std::size_t count, double* results) const {
  std::vector<formula::Column> along_one_axis;
  along_one_axis.reserve(columns.size());
  for (const double* column : columns) along_one_axis.push_back({column, 0});
  parsed_->program.run(parsed_->result, along_one_axis, {count, 1, 1}, results);
}

void Formula::evaluate_on_grid(const std::array<std::vector<double>, 3>& axes, double* results) const {
  parsed_->program.run(parsed_->result, {{axes[0].data(), 0}, {axes[1].data(), 1}, {axes[2].data(), 2}},
                       {axes[0].size(), axes[1].size(), axes[2].size()}, results);
}

}  // namespace cttk
