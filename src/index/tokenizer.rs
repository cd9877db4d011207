//! Gives Tantivy our words, as written or as stems.

use rustc_hash::FxHashMap;
use tantivy::Index;
use tantivy::tokenizer::{Token, TokenStream, Tokenizer};

use crate::query::FARTHEST;
use crate::text::words::{self, Words};

/// Words that stand before and after each value, so that a phrase can ask for the whole of one.
/// No text has them, since they are neither letters nor digits.
pub(super) const EDGES: [&str; 2] = ["\u{2}", "\u{3}"];

/// Stemming is the dearest step of indexing, and few words make up most of any text.
const REMEMBERED_STEMS: usize = 50_000;

pub(super) fn name(by_stem: bool, is_list: bool) -> String {
    format!(
        "numdex_{}{}",
        if by_stem { "stems" } else { "words" },
        if is_list { "_list" } else { "" }
    )
}

pub(super) fn register(index: &Index) {
    for (by_stem, is_list) in [(false, false), (false, true), (true, false), (true, true)] {
        let tokenizer = WordTokenizer {
            token: Token::default(),
            stems: by_stem.then(FxHashMap::default),
            gap: if is_list { FARTHEST as usize } else { 0 },
        };
        index.tokenizers().register(&name(by_stem, is_list), tokenizer);
    }
}

#[derive(Clone)]
struct WordTokenizer {
    token: Token,
    /// Positions left empty after a value, so that no proximity reaches the next.
    gap: usize,
    stems: Option<FxHashMap<Box<str>, Box<str>>>,
}

struct WordStream<'a> {
    tokenizer: &'a mut WordTokenizer,
    text: &'a str,
    spans: Words<'a>,
    edges_passed: usize,
}

impl Tokenizer for WordTokenizer {
    type TokenStream<'a> = WordStream<'a>;

    fn token_stream<'a>(&'a mut self, text: &'a str) -> WordStream<'a> {
        self.token.reset();
        WordStream { tokenizer: self, text, spans: words::spans(text), edges_passed: 0 }
    }
}

impl TokenStream for WordStream<'_> {
    fn advance(&mut self) -> bool {
        let WordTokenizer { token, stems, gap } = &mut *self.tokenizer;
        token.position = token.position.wrapping_add(1);
        let Some(span) = (self.edges_passed == 1).then(|| self.spans.next()).flatten() else {
            let Some(edge) = EDGES.get(self.edges_passed) else { return false };
            (*edge).clone_into(&mut token.text);
            // Tantivy starts the next value after this one's last token ends.
            token.position_length = 1 + self.edges_passed * *gap;
            self.edges_passed += 1;
            return true;
        };
        (token.offset_from, token.offset_to) = (span.start, span.end);
        words::fold_into(&self.text[span], &mut token.text);
        let Some(stems) = stems else {
            return true;
        };
        if let Some(stem) = stems.get(token.text.as_str()) {
            token.text.clear();
            token.text.push_str(stem);
        } else {
            if stems.len() == REMEMBERED_STEMS {
                stems.clear();
            }
            let stem = words::stem(&token.text);
            stems.insert(token.text.as_str().into(), stem.as_str().into());
            token.text = stem;
        }
        true
    }

    fn token(&self) -> &Token {
        &self.tokenizer.token
    }

    fn token_mut(&mut self) -> &mut Token {
        &mut self.tokenizer.token
    }
}
