//! Gives Tantivy our words, as written or as stems.

use rustc_hash::FxHashMap;
use tantivy::Index;
use tantivy::tokenizer::{Token, TokenStream, Tokenizer};

use crate::text::words::{self, Words};

pub(super) const AS_WRITTEN: &str = "numdex_words";
pub(super) const STEMS: &str = "numdex_stems";

/// Stemming is the dearest step of indexing, and few words make up most of any text.
const REMEMBERED_STEMS: usize = 50_000;

pub(super) fn register(index: &Index) {
    let tokenizer = |stems| WordTokenizer { token: Token::default(), stems };
    index.tokenizers().register(AS_WRITTEN, tokenizer(None));
    index.tokenizers().register(STEMS, tokenizer(Some(FxHashMap::default())));
}

#[derive(Clone)]
struct WordTokenizer {
    token: Token,
    stems: Option<FxHashMap<Box<str>, Box<str>>>,
}

struct WordStream<'a> {
    tokenizer: &'a mut WordTokenizer,
    text: &'a str,
    spans: Words<'a>,
}

impl Tokenizer for WordTokenizer {
    type TokenStream<'a> = WordStream<'a>;

    fn token_stream<'a>(&'a mut self, text: &'a str) -> WordStream<'a> {
        self.token.reset();
        WordStream { tokenizer: self, text, spans: words::spans(text) }
    }
}

impl TokenStream for WordStream<'_> {
    fn advance(&mut self) -> bool {
        let Some(span) = self.spans.next() else {
            return false;
        };
        let WordTokenizer { token, stems } = &mut *self.tokenizer;
        (token.offset_from, token.offset_to) = (span.start, span.end);
        token.position = token.position.wrapping_add(1);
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
