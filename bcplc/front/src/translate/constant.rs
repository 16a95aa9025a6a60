//! Finds what is constant or floating in an expression, and evaluates constants.
//!
//! The `FLT` tag spreads both ways. It rises from a float literal or a tagged name through the
//! arithmetic operators, and from there it sinks into their other operands, where it turns integer
//! literals and operators into floating ones. [`Facts`] is the rising half, and the `float`
//! parameter of the functions that evaluate and load is the sinking half.

use bcpl_word::{BinaryOp, Selector, UnaryOp};

use super::{Translator, scope::Meaning};
use crate::{
    diagnostic::Diagnostic,
    source::Span,
    tree::{Dyadic, Expr, ExprKind, Exprs, Facts, Monadic, floating},
    vocabulary::Number,
};

/// A division by zero in a constant expression.
pub struct ZeroDivisor(pub Span);

/// What evaluation gives. The default is for a walk that has been cut short.
struct Evaluated(Result<i64, ZeroDivisor>);

impl Default for Evaluated {
    fn default() -> Self {
        Evaluated(Ok(0))
    }
}

/// The operation that a monadic operator stands for, and whether its operand is floating.
pub fn monadic_operation(op: Monadic, float: bool) -> (Option<UnaryOp>, bool) {
    use UnaryOp::*;
    match op {
        Monadic::Word(Neg) if float => (Some(FNeg), true),
        Monadic::Word(Abs) if float => (Some(FAbs), true),
        Monadic::Word(op) => (Some(op), matches!(op, FNeg | FAbs | Fix)),
        Monadic::FloatPlus => (None, true),
        Monadic::Plus => (None, float),
        Monadic::Indirect | Monadic::Address => (None, false),
    }
}

/// The operation that a dyadic operator stands for. Its operands are floating if it is.
pub fn dyadic_operation(op: BinaryOp, float: bool, left: Facts, right: Facts) -> BinaryOp {
    let float = left.float || right.float || float && !op.is_comparison();
    if float { floating(op).unwrap_or(op) } else { op }
}

impl Translator<'_, '_> {
    #[inline]
    pub(super) fn facts(&mut self, expr: &Expr<'_>) -> Facts {
        expr.facts.get().unwrap_or_else(|| {
            let facts = self.nested(expr.span, |this| this.find_facts(expr));
            expr.facts.set(Some(facts));
            facts
        })
    }

    fn find_facts(&mut self, expr: &Expr<'_>) -> Facts {
        let variable = Facts::default();
        let constant = Facts { constant: true, ..variable };
        match expr.kind {
            ExprKind::Name(name) => self.find(name).map_or(variable, |binding| Facts {
                constant: matches!(binding.meaning, Meaning::Manifest(_)),
                float: binding.float,
                effects: false,
            }),
            ExprKind::Number(id) => Facts {
                float: matches!(self.reading.lexicon.number(id), Number::Float(_)),
                ..constant
            },
            ExprKind::Truth(_) | ExprKind::Selector(_) => constant,
            ExprKind::String(_) | ExprKind::Query | ExprKind::Table(_) => variable,
            ExprKind::Jump(_) | ExprKind::Valof(_) | ExprKind::Match(_) => {
                Facts { effects: true, ..variable }
            }
            ExprKind::Call(call) => {
                Facts { constant: false, effects: true, ..self.facts(call.procedure) }
            }
            ExprKind::Monadic(op, operand) => {
                let operand = self.facts(operand);
                match op {
                    Monadic::Indirect | Monadic::Address => {
                        Facts { effects: operand.effects, ..variable }
                    }
                    Monadic::Word(UnaryOp::Not | UnaryOp::Fix) => Facts { float: false, ..operand },
                    Monadic::Plus | Monadic::Word(UnaryOp::Neg | UnaryOp::Abs) => operand,
                    Monadic::FloatPlus | Monadic::Word(_) => Facts { float: true, ..operand },
                }
            }
            ExprKind::Dyadic(op, left, right) => {
                let (left, right) = (self.facts(left), self.facts(right));
                let effects = left.effects || right.effects;
                let Dyadic::Word(op) = op else { return Facts { effects, ..variable } };
                let float =
                    !op.is_comparison() && dyadic_operation(op, false, left, right).is_float();
                Facts { constant: left.constant && right.constant, float, effects }
            }
            ExprKind::Conditional(parts) => {
                let [condition, yes, no] =
                    [parts.condition, parts.if_true, parts.if_false].map(|part| self.facts(part));
                Facts {
                    constant: condition.constant && yes.constant && no.constant,
                    float: parts.float || yes.float || no.float,
                    effects: condition.effects || yes.effects || no.effects,
                }
            }
        }
    }

    /// The value of an expression that the language requires to be constant, unless it is faulty.
    pub(super) fn constant(&mut self, expr: &Expr<'_>, float: bool) -> Option<i64> {
        let errors = self.reading.diagnostics.errors();
        let value = self.evaluate(expr, float).unwrap_or_else(|ZeroDivisor(span)| {
            self.report(Diagnostic::error(span, "division by zero in a constant expression"));
            0
        });
        // An undeclared name is reported only once, so an earlier error may be this one's too.
        let sound = self.reading.diagnostics.errors() == errors
            && (errors == 0 || self.facts(expr).constant);
        sound.then_some(value)
    }

    /// Evaluates an expression, reporting any part of it that is not constant.
    pub(super) fn evaluate(&mut self, expr: &Expr<'_>, float: bool) -> Result<i64, ZeroDivisor> {
        self.nested(expr.span, |this| Evaluated(this.evaluate_node(expr, float))).0
    }

    fn evaluate_node(&mut self, expr: &Expr<'_>, float: bool) -> Result<i64, ZeroDivisor> {
        let float = float || self.facts(expr).float;
        Ok(match expr.kind {
            ExprKind::Number(id) => match self.reading.lexicon.number(id) {
                Number::Integer(value) if !float => value,
                Number::Integer(value) => self.float_word(value as f64, expr.span),
                Number::Float(value) => self.float_word(value, expr.span),
            },
            ExprKind::Truth(truth) => -i64::from(truth),
            ExprKind::Query => 0,
            ExprKind::Selector(parts) => self.selector(parts, expr.span),
            ExprKind::Name(name) => match self.resolve(name, expr.span) {
                Some(binding) => match binding.meaning {
                    Meaning::Manifest(value) => {
                        self.note_constant(name);
                        value
                    }
                    _ => {
                        let error = not_constant(expr.span, "this is not a MANIFEST constant");
                        self.report(self.with_declaration(error, &binding));
                        1
                    }
                },
                None => 1,
            },
            ExprKind::Monadic(op, operand)
                if !matches!(op, Monadic::Indirect | Monadic::Address) =>
            {
                let (op, float) = monadic_operation(op, float);
                let value = self.evaluate(operand, float)?;
                self.require_floats(op.is_some_and(UnaryOp::is_float), expr.span);
                op.map_or(value, |op| op.apply(self.word, value))
            }
            ExprKind::Dyadic(Dyadic::Word(op), left, right) => {
                let op = dyadic_operation(op, float, self.facts(left), self.facts(right));
                let (x, y) =
                    (self.evaluate(left, op.is_float())?, self.evaluate(right, op.is_float())?);
                self.require_floats(op.is_float(), expr.span);
                op.fold(self.word, x, y).ok_or(ZeroDivisor(expr.span))?
            }
            ExprKind::Conditional(parts) => {
                let chosen =
                    if self.holds(parts.condition)? { parts.if_true } else { parts.if_false };
                self.evaluate(chosen, float)?
            }
            _ => {
                self.report(not_constant(expr.span, "this has no value until the program runs"));
                1
            }
        })
    }

    /// Whether the condition of a constant `->` is true. Modern BCPL takes its operators bit by
    /// bit here, and the older dialects take them as logical, as in any other condition.
    fn holds(&mut self, condition: &Expr<'_>) -> Result<bool, ZeroDivisor> {
        let step = |this: &mut Self| {
            Ok(match condition.kind {
                _ if this.reading.modern => this.evaluate(condition, false)? != 0,
                ExprKind::Monadic(Monadic::Word(UnaryOp::Not), operand) => !this.holds(operand)?,
                ExprKind::Dyadic(Dyadic::Word(BinaryOp::LogAnd), x, y) => {
                    this.holds(x)? && this.holds(y)?
                }
                ExprKind::Dyadic(Dyadic::Word(BinaryOp::LogOr), x, y) => {
                    this.holds(x)? || this.holds(y)?
                }
                _ => this.evaluate(condition, false)? != 0,
            })
        };
        Ok(self.nested(condition.span, |this| Evaluated(step(this).map(i64::from))).0? != 0)
    }

    fn selector(&mut self, parts: Exprs<'_>, span: Span) -> i64 {
        let mut values = [0; 3];
        for (value, part) in values.iter_mut().rev().zip(parts.iter().rev()) {
            *value = self.constant(part, false).unwrap_or(0);
        }
        let [size, shift, offset] = values.map(|value| u32::try_from(value).unwrap_or(u32::MAX));
        Selector { size, shift, offset }.pack(self.word).unwrap_or_else(|| {
            let [size, shift, offset] = values;
            let fits_word = (0..self.word.bits().into()).contains(&shift)
                && (0..=i64::from(self.word.bits()) - shift).contains(&size);
            let message = match fits_word {
                true => format!(
                    "an offset of {offset} does not fit a selector in a {}-bit word",
                    self.word
                ),
                false => format!(
                    "a field of {size} bits, {shift} from the right, does not fit a {}-bit word",
                    self.word
                ),
            };
            self.report(
                Diagnostic::error(span, message).help("a selector is `SLCT size:shift:offset`"),
            );
            0
        })
    }

    pub(super) fn float_word(&mut self, value: f64, span: Span) -> i64 {
        self.require_floats(true, span);
        self.word.float_word(value)
    }

    #[inline]
    pub(super) fn require_floats(&mut self, needed: bool, span: Span) {
        if needed && !self.word.has_floats() && !self.work.reported_floats {
            self.work.reported_floats = true;
            let message =
                format!("floating point needs a word of 32 or 64 bits, not {}", self.word);
            self.report(
                Diagnostic::error(span, message).help("compile with `--word-size 32` or `64`"),
            );
        }
    }
}

fn not_constant(span: Span, why: &str) -> Diagnostic {
    let help = "VEC, CASE, BY, TABLE, SLCT and the values of declarations are fixed when compiling";
    Diagnostic::error(span, "a constant is needed here").label(why).help(help)
}
