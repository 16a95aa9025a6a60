//! The arithmetic that the machine does in software, against the host's.

use super::run;
use std::iter;

/// The same well-mixed bits on every run.
fn random_bits() -> impl Iterator<Item = u64> {
    let step =
        |x: &u64| Some(x.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407));
    iter::successors(Some(1), step).map(|x| x ^ x >> 32).skip(1)
}

/// Reals of every size, many of a like size, and those at the edges.
fn reals() -> Vec<f64> {
    let edges = [0.0, -0.0, 1.0, -1.0, 5e-324, f64::MIN_POSITIVE, f64::MAX, -f64::MAX, 0.75, 709.7];
    let any = random_bits().map(f64::from_bits).filter(|x| x.is_finite()).take(60);
    let modest = random_bits().map(|bits| bits as i64 as f64 / 2f64.powi(55 + (bits % 60) as i32));
    let tiny = random_bits().map(|bits| f64::from_bits(bits >> 11)).take(20);
    edges.into_iter().chain(any).chain(modest.take(100)).chain(tiny).collect()
}

/// What each piece of code leaves on the stack, as `procedure` writes it in so wide a field.
fn written(pieces: &[String], procedure: &str, width: usize) -> Vec<String> {
    let write = |code| format!("{code}; ldci {width}; lao 6; csp {procedure}; lao 6; csp wln");
    let output = run(&Vec::from_iter(pieces.iter().map(write)).join(";"), "").succeeds();
    assert_eq!(output.lines().count(), pieces.len());
    output.lines().map(|line| line.trim().to_owned()).collect()
}

/// Asserts that each piece of code gives its real, or one at most `slack` reals from it.
fn assert_reals(cases: Vec<(String, f64)>, slack: u64) {
    let (pieces, expected): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    for ((text, expected), code) in written(&pieces, "wrr", 24).iter().zip(expected).zip(&pieces) {
        let found: f64 = text.parse().unwrap();
        let is_near = found.to_bits().abs_diff(expected.to_bits()) <= slack;
        assert!(is_near || found.is_nan() && expected.is_nan(), "{code}: {text}, not {expected:e}");
    }
}

fn assert_integers(cases: Vec<(String, i64)>) {
    let (pieces, expected): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    for ((text, expected), code) in written(&pieces, "wri", 1).iter().zip(expected).zip(&pieces) {
        assert_eq!(text, &expected.to_string(), "{code}");
    }
}

#[test]
fn arithmetic_on_reals_is_exactly_ieee() {
    let (reals, mut cases, mut tests) = (reals(), Vec::new(), Vec::new());
    for (&x, &next) in iter::zip(&reals, &reals[1..]) {
        cases.push((format!("ldcr {x:e}; csp sqt"), x.sqrt()));
        for y in [next, x.next_down().max(f64::MIN)] {
            let code = |operation| format!("ldcr {x:e}; ldcr {y:e}; {operation}");
            let results = [("adr", x + y), ("sbr", x - y), ("mpr", x * y), ("dvr", x / y)];
            cases.extend(results.map(|(operation, result)| (code(operation), result)));
            tests.extend([(code("lesr"), (x < y).into()), (code("equr"), (x == y).into())]);
        }
        tests.extend((x.abs() < 9e18).then(|| (format!("ldcr {x:e}; trc"), x as i64)));
    }
    assert_reals(cases, 0);
    assert_integers(tests);
}

/// The host's own functions may be one real out.
#[test]
fn the_standard_functions_agree_with_the_hosts() {
    let cases = reals().into_iter().flat_map(|x| {
        [("sin", x.sin()), ("cos", x.cos()), ("exp", x.exp()), ("log", x.ln()), ("atn", x.atan())]
            .map(|(name, result)| (format!("ldcr {x:e}; csp {name}"), result))
    });
    assert_reals(cases.collect(), 1);
}

#[test]
fn reals_are_read_and_written_with_ties_to_even() {
    let beyond_tie = format!("9007199254740993.{}1", "0".repeat(900));
    let texts = ["9007199254740993", "9007199254740995", &beyond_tie, "2.4703282292062328e-324"];
    assert_reals(texts.map(|text| (format!("ldcr {text}"), text.parse().unwrap())).into(), 0);
    let pieces = ["0.125", "0.375", "9.95", "-9.951", "1e100", "0"].map(|x| format!("ldcr {x}"));
    let expected = ["1.2E-01", "3.8E-01", "9.9E+00", "-1.0E+01", "1.0E+100", "0.0E+00"];
    assert_eq!(written(&pieces, "wrr", 8), expected);
}

#[test]
fn integers_have_64_bits() {
    let edges = [i64::MIN, -1, i32::MIN.into(), -1, 1 << 31, 1 << 32, -(1 << 32), i64::MAX, 1];
    let random = random_bits().map(|bits| bits as i64 >> (bits % 62)).filter(|&n| n != 0);
    let integers = Vec::from_iter(edges.into_iter().chain(random.take(150)));
    let mut cases = Vec::new();
    for (&x, &y) in iter::zip(&integers, &integers[1..]) {
        let results = [
            ("adi", x.wrapping_add(y)),
            ("sbi", x.wrapping_sub(y)),
            ("mpi", x.wrapping_mul(y)),
            ("dvi", x.wrapping_div(y)),
            ("mod", x.wrapping_rem(y)),
            ("lesi", (x < y).into()),
            ("geqi", (x >= y).into()),
            ("ngi; abi", y.wrapping_abs()),
        ];
        cases.extend(results.map(|(code, result)| (format!("ldci {x}; ldci {y}; {code}"), result)));
    }
    assert_integers(cases);
    assert_reals(integers.iter().map(|&n| (format!("ldci {n}; flt"), n as f64)).collect(), 0);
}
