//! An editor, as far as the server can tell. A place is given by the text that stands there.

use bcpl_tests::Scratch;
use serde_json::{Value, json};
use std::{
    collections::HashMap,
    io::{BufRead, BufReader, Read, Write},
    process::{Child, Stdio},
    sync::mpsc::{self, Receiver},
    thread,
    time::Duration,
};

pub struct Client {
    pub scratch: Scratch,
    pub capabilities: Value,
    server: Child,
    messages: Receiver<Value>,
    texts: HashMap<String, String>,
    published: HashMap<String, Value>,
    /// Numbers both the requests and the texts' versions.
    count: u64,
    versions: HashMap<String, u64>,
}

fn read_message(from: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        from.read_line(&mut header).ok().filter(|&length| length > 0)?;
    }
    let length = header.trim().strip_prefix("Content-Length: ")?.parse().ok()?;
    serde_json::from_reader(from.take(length)).ok()
}

impl Client {
    pub fn start(options: &[&str]) -> Client {
        let scratch = Scratch::new();
        let mut command = scratch.command("bcplc");
        command.arg("--lsp").args(options).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it))
        });
        let (capabilities, texts, published, count, versions) = Default::default();
        let mut client =
            Client { scratch, capabilities, server, messages, texts, published, count, versions };
        let params = json!({ "capabilities": {}, "rootUri": client.uri("") });
        client.capabilities = client.request("initialize", params)["result"]["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        let folder = self.scratch.path("").canonicalize().unwrap();
        format!("file://{}/{}", folder.display(), name.replace(' ', "%20"))
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let text = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{text}", text.len());
        self.server.stdin.as_ref().unwrap().write_all(framed.as_bytes()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let message =
            self.messages.recv_timeout(Duration::from_secs(60)).expect("the server answers");
        if let Some(uri) = message["params"]["uri"].as_str() {
            self.published.insert(uri.into(), message["params"].clone());
        }
        message
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        let id = self.count;
        self.send(json!({ "id": id, "method": method, "params": params }));
        std::iter::repeat_with(|| self.receive()).find(|message| message["id"] == id).unwrap()
    }

    fn new_version(&mut self, name: &str, text: String) -> Value {
        self.count += 1;
        self.texts.insert(name.into(), text);
        self.versions.insert(name.into(), self.count);
        json!({ "uri": self.uri(name), "version": self.count })
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let mut document = self.new_version(name, text.into());
        (document["languageId"], document["text"]) = ("bcpl".into(), text.into());
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Replaces the first `old`, as an edit of that range.
    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let (text, start) = (&self.texts[name], self.texts[name].find(old).unwrap());
        let range =
            json!({ "start": position(text, start), "end": position(text, start + old.len()) });
        let document = self.new_version(name, text.replacen(old, new, 1));
        let changes = json!([{ "range": range, "text": new }]);
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
    }

    /// Waits until the diagnostics of the latest version are `wanted`, and gives them.
    pub fn diagnostics_when(
        &mut self,
        name: &str,
        wanted: impl Fn(&[Value]) -> bool,
    ) -> Vec<Value> {
        loop {
            if let Some(params) = self.published.get(&self.uri(name))
                && params["version"] == self.versions[name]
                && let Some(list) = params["diagnostics"].as_array().filter(|list| wanted(list))
            {
                return list.clone();
            }
            self.receive();
        }
    }

    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.diagnostics_when(name, |_| true)
    }

    /// Asks about the place where `marked` has its `|`. The result is the whole response.
    pub fn ask_with(&mut self, method: &str, name: &str, marked: &str, mut params: Value) -> Value {
        let text = &self.texts[name];
        let at = position(
            text,
            text.find(&marked.replace('|', "")).expect(marked) + marked.find('|').unwrap(),
        );
        params["textDocument"] = json!({ "uri": self.uri(name) });
        params["range"] = json!({ "start": at, "end": at });
        params["position"] = at;
        params["context"] = json!({ "includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn ask(&mut self, method: &str, name: &str, marked: &str) -> Value {
        let mut response = self.ask_with(method, name, marked, json!({}));
        assert_eq!(response["error"], Value::Null);
        response["result"].take()
    }

    /// A location as `file:line:character`, counted from 0.
    pub fn place(&self, location: &Value) -> String {
        let (uri, start) = (location["uri"].as_str().unwrap(), &location["range"]["start"]);
        format!(
            "{}:{}:{}",
            uri.trim_start_matches(&self.uri("")),
            start["line"],
            start["character"]
        )
    }

    /// A file's text after a workspace edit.
    pub fn edited(&self, name: &str, edit: &Value) -> String {
        let saved = || String::from_utf8(self.scratch.read(name)).unwrap();
        let mut text = self.texts.get(name).cloned().unwrap_or_else(saved);
        for edit in edit["changes"][self.uri(name)].as_array().unwrap().iter().rev() {
            let offset = |end: &str| {
                let mut boundaries = (0..=text.len()).filter(|&at| text.is_char_boundary(at));
                boundaries.find(|&at| position(&text, at) == edit["range"][end]).unwrap()
            };
            text.replace_range(offset("start")..offset("end"), edit["newText"].as_str().unwrap());
        }
        text
    }

    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

fn position(text: &str, offset: usize) -> Value {
    let line = text[..offset].rsplit('\n').next().unwrap();
    json!({ "line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count() })
}
