// A project is all that the user has chosen: files, options and input. It is plain data, so that a link
// or the browser's storage can carry it. This file checks one, and turns it into bcplc's command lines.

export const WORD_SIZES = { least: 16, most: 64 };
export const MOST_FILES = 64;
export const NAME_RULE = "A file's name has up to 64 letters, digits, dots, hyphens and underscores, and starts with a letter or a digit.";

/** A quarter of bcplc's usual memory, to suit a phone. */
const MEMORY_WORDS = 2 ** 24;

const DEFAULTS = { wordSize: 32, optimise: true, compact: true, sanitize: false, arguments: "", input: "" };

export const isFileName = (name) => typeof name === "string" && /^[a-z\d][\w.-]{0,63}$/i.test(name);
/** A source is compiled and linked. Any other file is there to be read, by GET or by the program. */
export const isSource = (name) => /\.b$/i.test(name);
export const isBcpl = (name) => /\.[bh]$/i.test(name);

/** A project with what `data` has of one. Throws an error if any of that is wrong. */
export function checkedProject(data) {
  const project = {};
  for (const [key, usual] of Object.entries(DEFAULTS)) {
    project[key] = data?.[key] ?? usual;
    if (typeof project[key] !== typeof usual) throw new Error(`its ${key} is not a ${typeof usual}`);
  }
  const { wordSize } = project;
  if (!Number.isInteger(wordSize) || wordSize < WORD_SIZES.least || wordSize > WORD_SIZES.most) {
    throw new Error(`its word size is not from ${WORD_SIZES.least} to ${WORD_SIZES.most}`);
  }
  const files = Array.isArray(data?.files) ? data.files : [];
  if (files.length > MOST_FILES) throw new Error(`it has more than ${MOST_FILES} files`);
  if (!files.every((file) => isFileName(file?.name) && typeof file.text === "string")) {
    throw new Error("one of its files has no text, or a name that is not allowed");
  }
  if (new Set(files.map((file) => file.name)).size < files.length) throw new Error("two of its files have one name");
  if (!files.some((file) => isSource(file.name))) throw new Error("it has no source file");
  // The editor knows one kind of line end, and the compiler must count the same lines.
  return { ...project, files: files.map(({ name, text }) => ({ name, text: text.replace(/\r\n?/g, "\n") })) };
}

const filesOf = (project) => project.files.map(({ name, text }) => [name, text]);
const wordSizeOption = (project) => ["-w", String(project.wordSize)];

function codeOptions(project) {
  return [...wordSizeOption(project), ...(project.optimise ? [] : ["-O0"]), ...(project.compact ? [] : ["--no-compact"])];
}

/** Splits at spaces, except between double quotes. */
function splitArguments(text) {
  return (text.match(/(?:"[^"]*"?|[^\s"])+/g) ?? []).map((word) => word.replaceAll('"', ""));
}

export function runCommand(project) {
  const memory = ["--memory", String(Math.min(MEMORY_WORDS, 2 ** project.wordSize))];
  const options = [...codeOptions(project), ...memory, ...(project.sanitize ? ["--sanitize"] : [])];
  const sources = project.files.map((file) => file.name).filter(isSource);
  const args = ["--run", ...options, ...sources, "--", ...splitArguments(project.arguments)];
  return { args, files: filesOf(project), input: project.input || undefined };
}

export function listingCommand(project, name) {
  const args = ["--emit", "html", "--message-format", "short", ...codeOptions(project), name];
  return { args, files: filesOf(project) };
}

export function serverCommand(project) {
  return { args: ["--lsp", ...wordSizeOption(project)], files: filesOf(project) };
}
