//! Splits an attribute into its options, going on after a bad one.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Ident, Lit, LitStr, Meta, Token};

use crate::errors::Errors;

pub(super) struct Item {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) value: ItemValue,
}

pub(super) enum ItemValue {
    Flag,
    Literal(Lit),
    /// What follows `=` when it is not a literal.
    Tokens(TokenStream),
    List(TokenStream),
}

impl Item {
    pub(super) fn string(&self) -> Option<&LitStr> {
        match &self.value {
            ItemValue::Literal(Lit::Str(string)) => Some(string),
            _ => None,
        }
    }
}

/// The options of every `#[name(...)]` among `attrs`.
pub(super) fn items(attrs: &[Attribute], name: &str, errors: &mut Errors) -> Vec<Item> {
    let mut items = Vec::new();
    for attr in attrs.iter().filter(|attr| attr.path().is_ident(name)) {
        match &attr.meta {
            Meta::List(list) => items.extend(split(list.tokens.clone(), errors)),
            meta => errors.under(meta, format!("`{name}` has no options; write `#[{name}(...)]`")),
        }
    }
    items
}

pub(super) fn split(tokens: TokenStream, errors: &mut Errors) -> Vec<Item> {
    let parser = |input: ParseStream| {
        let mut items = Vec::new();
        while !input.is_empty() {
            if input.peek(Ident::peek_any) {
                items.push(item(input)?);
            } else {
                errors.at(input.span(), "expected an option; write `option` or `option = value`");
                until_comma(input)?;
            }
            if input.parse::<Option<Token![,]>>()?.is_none() && input.peek(Ident::peek_any) {
                errors.at(input.span(), "options run together; put a `,` before this one");
            }
        }
        Ok(items)
    };
    parser.parse2(tokens).unwrap_or_else(|error| {
        errors.at(error.span(), error);
        Vec::new()
    })
}

fn item(input: ParseStream) -> syn::Result<Item> {
    let key = input.call(Ident::parse_any)?;
    let value = if input.parse::<Option<Token![=]>>()?.is_some() {
        if input.peek(Lit) {
            ItemValue::Literal(input.parse()?)
        } else {
            ItemValue::Tokens(until_comma(input)?)
        }
    } else if let Some((TokenTree::Group(group), _)) = input.cursor().token_tree()
        && group.delimiter() == Delimiter::Parenthesis
    {
        input.parse::<TokenTree>()?;
        ItemValue::List(group.stream())
    } else {
        ItemValue::Flag
    };
    Ok(Item { name: key.to_string(), span: key.span(), value })
}

fn until_comma(input: ParseStream) -> syn::Result<TokenStream> {
    let mut tokens = TokenStream::new();
    while !input.is_empty() && !input.peek(Token![,]) {
        tokens.extend([input.parse::<TokenTree>()?]);
    }
    Ok(tokens)
}
