// The projects in the menu. The first is what a new visitor sees.

import rings from "../../../samples/graphics/rings.b";
import sketch from "../../../samples/graphics/sketch.b";
import hanoi from "../../../samples/hanoi.b";
import hello from "../../../samples/hello.b";
import primes from "../../../samples/primes.b";
import queens from "../../../samples/queens.b";
import wordcount from "../../../samples/wordcount/main.b";
import prose from "../../../samples/wordcount/main.in";
import tree from "../../../samples/wordcount/tree.b";
import header from "../../../samples/wordcount/wordcount.h";
import coroutines from "../examples/coroutines.b";
import guess from "../examples/guess.b";
import mandelbrot from "../examples/mandelbrot.b";
import mistake from "../examples/mistake.b";
import patterns from "../examples/patterns.b";
import welcome from "../examples/welcome.b";
import words from "../examples/words.b";

function example(title, texts, options) {
  return { title, files: Object.entries(texts).map(([name, text]) => ({ name, text })), ...options };
}

export const EXAMPLES = [
  example("Welcome", { "welcome.b": welcome }),
  example("Hello, world", { "hello.b": hello }),
  example("Input: a guessing game", { "guess.b": guess }),
  example("Pictures: linked rings", { "rings.b": rings }),
  example("Pictures: a sketch pad", { "sketch.b": sketch }),
  example("Recursion: eight queens", { "queens.b": queens }),
  example("Floats: the Mandelbrot set", { "mandelbrot.b": mandelbrot }),
  example("Coroutines: a pipeline of primes", { "coroutines.b": coroutines }),
  example("Patterns: a calculator", { "patterns.b": patterns }),
  example("Several files: counting words", { "main.b": wordcount, "tree.b": tree, "wordcount.h": header }, { input: prose }),
  example("Word sizes: factorials", { "words.b": words }, { wordSize: 16 }),
  example("The sanitiser: finding a mistake", { "mistake.b": mistake }, { sanitize: true }),
  example("BCPL of 1979: the towers of Hanoi", { "hanoi.b": hanoi }),
  example("Lower-case BCPL: a sieve", { "primes.b": primes }),
];
