//! Turns a public item into the promises that it makes, each a line that names its owner.
//!
//! A change that can break a program changes a line, and one that cannot only adds lines. So a type
//! that users can build or match in full is one line, and so is a trait with its required items.

use super::exports::{is_hidden, is_public};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Fields, Ident, Item, ItemEnum, ItemStruct, ItemTrait, Token, TraitItem};

pub(super) fn of_item(mut item: Item) -> Vec<String> {
    if let Item::Trait(item) = &mut item {
        item.items.retain(|member| !matches!(member, TraitItem::Fn(f) if is_hidden(&f.attrs)));
    }
    if let Item::Struct(item) = &mut item {
        let hidden = item.fields.iter_mut().filter(|field| is_hidden(&field.attrs));
        hidden.for_each(|field| field.vis = syn::Visibility::Inherited);
    }
    Stripper.visit_item_mut(&mut item);
    let parts = match item {
        Item::Impl(block) if block.trait_.is_none() => {
            let alone = |member| syn::ItemImpl { items: vec![member], ..block.clone() }.into();
            block.items.iter().cloned().map(alone).collect()
        }
        Item::Enum(item) => of_enum(item),
        Item::Struct(item) => of_struct(item),
        Item::Trait(item) => of_trait(item),
        item => vec![item],
    };
    parts.into_iter().map(one_line).collect()
}

fn is_non_exhaustive(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident("non_exhaustive"))
}

/// Takes the derived traits out of `attributes`, as an `impl` for each.
fn derived(attributes: &mut Vec<Attribute>, owner: &Ident) -> Vec<Item> {
    let lists = attributes.extract_if(.., |attribute| attribute.path().is_ident("derive"));
    let names = lists.flat_map(|list| {
        list.parse_args_with(Punctuated::<syn::Path, Token![,]>::parse_terminated)
            .expect("a derive lists paths")
    });
    names.map(|name| syn::parse_quote!(impl #name for #owner {})).collect()
}

fn of_enum(mut item: ItemEnum) -> Vec<Item> {
    let mut parts = derived(&mut item.attrs, &item.ident);
    if !is_non_exhaustive(&item.attrs) {
        parts.push(item.into());
        return parts;
    }
    // `as` shows the place of a variant, unless one has fields.
    let can_be_cast = item.variants.iter().all(|variant| variant.fields.is_empty());
    for (place, mut variant) in item.variants.iter().cloned().enumerate() {
        if can_be_cast && variant.discriminant.is_none() {
            let place = syn::Index::from(place);
            variant.discriminant = Some((Default::default(), syn::parse_quote!(#place)));
        }
        parts.push(ItemEnum { variants: [variant].into_iter().collect(), ..item.clone() }.into());
    }
    parts
}

fn of_struct(mut item: ItemStruct) -> Vec<Item> {
    let mut parts = derived(&mut item.attrs, &item.ident);
    let public: Vec<_> =
        item.fields.iter().filter(|field| is_public(&field.vis, &field.attrs)).collect();
    if public.len() == item.fields.len() && !is_non_exhaustive(&item.attrs) {
        parts.push(item.into());
        return parts;
    }
    let with = |fields| ItemStruct { fields: Fields::Named(fields), ..item.clone() }.into();
    parts.push(with(syn::parse_quote!({ private: _ })));
    parts.extend(public.iter().map(|field| with(syn::parse_quote!({ #field }))));
    parts
}

fn of_trait(item: ItemTrait) -> Vec<Item> {
    let is_provided = |member: &_| matches!(member, TraitItem::Fn(f) if f.default.is_some());
    let (provided, required): (Vec<_>, _) = item.items.iter().cloned().partition(is_provided);
    let groups = provided.into_iter().map(|member| vec![member]).chain([required]);
    groups.map(|items| ItemTrait { items, ..item.clone() }.into()).collect()
}

fn one_line(item: Item) -> String {
    let file = syn::File { shebang: None, attrs: Vec::new(), items: vec![item] };
    let text = prettyplease::unparse(&file).split_whitespace().collect::<Vec<_>>().join(" ");
    let wrapped = [(" {}", ""), ("( ", "("), (", )", ")"), (", }", " }")];
    wrapped.iter().fold(text, |text, (from, to)| text.replace(from, to))
}

/// Removes what no caller sees: docs, bodies, hints to inline, and the `mut` of a parameter.
struct Stripper;

impl VisitMut for Stripper {
    fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
        let kept = ["cfg", "cfg_attr", "derive", "non_exhaustive", "serde"];
        attributes.retain(|attribute| kept.iter().any(|name| attribute.path().is_ident(name)));
        attributes.retain(|attribute| {
            !attribute
                .meta
                .require_list()
                .is_ok_and(|list| list.tokens.to_string().contains("inline"))
        });
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        block.stmts.clear();
    }

    fn visit_pat_ident_mut(&mut self, parameter: &mut syn::PatIdent) {
        parameter.mutability = None;
    }

    fn visit_receiver_mut(&mut self, receiver: &mut syn::Receiver) {
        if receiver.reference.is_none() {
            receiver.mutability = None;
        }
        visit_mut::visit_receiver_mut(self, receiver);
    }
}
