//! A snapshot of each library's public API.
//!
//! It is read from the source, because rustdoc's JSON needs a nightly compiler and changes with it.
//! So it does not show what macros generate, nor auto traits.

use crate::workspace::{self, Package, read, root};
use anyhow::{Result, ensure};
use std::collections::BTreeSet;
use std::path::Path;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Ident, ImplItem, Item, Type, UseTree, Visibility};

pub(crate) fn check(bless: bool) -> Result<()> {
    // The command line's library is hidden; its flags are in the snapshots of its help.
    for package in workspace::published()?.iter().filter(|package| package.name != "lowent-cli") {
        let (path, listing) =
            (root().join(format!("xtask/api/{}.txt", package.name)), listing(package)?);
        let snapshot = if bless && !path.exists() { String::new() } else { read(&path)? };
        let (old, new): (BTreeSet<_>, BTreeSet<_>) =
            (snapshot.lines().collect(), listing.lines().collect());
        old.difference(&new).for_each(|line| eprintln!("- {line}"));
        new.difference(&old).for_each(|line| eprintln!("+ {line}"));
        if bless {
            ensure!(
                old.is_subset(&new),
                "{} loses lines; if no program can break, delete its snapshot and bless again",
                package.name
            );
            std::fs::write(&path, &listing)?;
        }
        ensure!(
            bless || snapshot == listing,
            "the API of {} has changed; if it only grew, run `cargo xtask api --bless`",
            package.name
        );
    }
    eprintln!("the public API matches its snapshot");
    Ok(())
}

fn listing(package: &Package) -> Result<String> {
    let source = package.folder().join("src");
    let (mut names, mut shown) = (BTreeSet::new(), Vec::new());
    add_module(&source, "lib", &mut names, &mut shown)?;
    add_exported(&source, &names, &mut shown)?;
    let mut entries: Vec<String> = shown.into_iter().map(signature).collect();
    entries.sort();
    let features: Vec<_> = package.features.keys().map(String::as_str).collect();
    Ok(format!("features: {}\n{}", features.join(", "), entries.concat()))
}

/// Adds the names that a public module exports. Of its `use` items, those are shown that say more
/// than which private module an item is in.
fn add_module(
    source: &Path,
    module: &str,
    names: &mut BTreeSet<Ident>,
    shown: &mut Vec<Item>,
) -> Result<()> {
    for item in items(&source.join(format!("{module}.rs")))? {
        let show = match &item {
            Item::Use(used) if is_public(&used.vis, &used.attrs) => {
                add_names(&used.tree, names);
                let is_module = |name: &Ident| {
                    [source.to_owned(), source.join(module)]
                        .iter()
                        .any(|folder| folder.join(format!("{name}.rs")).exists())
                };
                !used.attrs.is_empty()
                    || !matches!(&used.tree, UseTree::Path(path) if is_module(&path.ident))
            }
            Item::Mod(inner) if is_public(&inner.vis, &inner.attrs) => {
                add_module(source, &inner.ident.to_string(), names, shown)?;
                true
            }
            _ => {
                names.extend(public_name(&item).cloned());
                false
            }
        };
        shown.extend(show.then_some(item));
    }
    Ok(())
}

fn items(path: &Path) -> Result<Vec<Item>> {
    Ok(syn::parse_file(&read(path)?)?.items)
}

fn is_hidden(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| {
        attribute.path().is_ident("doc")
            && attribute.parse_args::<Ident>().is_ok_and(|word| word == "hidden")
    })
}

fn is_public(visibility: &Visibility, attributes: &[Attribute]) -> bool {
    matches!(visibility, Visibility::Public(_)) && !is_hidden(attributes)
}

fn add_names(tree: &UseTree, names: &mut BTreeSet<Ident>) {
    match tree {
        UseTree::Path(path) => add_names(&path.tree, names),
        UseTree::Group(group) => group.items.iter().for_each(|tree| add_names(tree, names)),
        UseTree::Name(name) => drop(names.insert(name.ident.clone())),
        UseTree::Rename(_) | UseTree::Glob(_) => {}
    }
}

fn public_name(item: &Item) -> Option<&Ident> {
    let (visibility, attributes, name) = match item {
        Item::Const(item) => (&item.vis, &item.attrs, &item.ident),
        Item::Enum(item) => (&item.vis, &item.attrs, &item.ident),
        Item::Fn(item) => (&item.vis, &item.attrs, &item.sig.ident),
        Item::Struct(item) => (&item.vis, &item.attrs, &item.ident),
        Item::Trait(item) => (&item.vis, &item.attrs, &item.ident),
        Item::Type(item) => (&item.vis, &item.attrs, &item.ident),
        _ => return None,
    };
    is_public(visibility, attributes).then_some(name)
}

/// Adds the items in `folder` that `names` has, and the `impl` blocks of those.
fn add_exported(folder: &Path, names: &BTreeSet<Ident>, shown: &mut Vec<Item>) -> Result<()> {
    let exported =
        |path: &syn::Path| path.segments.last().is_some_and(|last| names.contains(&last.ident));
    for entry in folder.read_dir()? {
        let path = entry?.path();
        if path.is_dir() {
            add_exported(&path, names, shown)?;
            continue;
        }
        shown.extend(items(&path)?.into_iter().filter_map(|item| match item {
            Item::Impl(mut block) => {
                let own_type = matches!(&*block.self_ty, Type::Path(own) if exported(&own.path));
                block.items.retain(|item| match item {
                    ImplItem::Fn(item) => is_public(&item.vis, &item.attrs),
                    ImplItem::Const(item) => is_public(&item.vis, &item.attrs),
                    ImplItem::Macro(_) => false,
                    _ => true,
                });
                let shows = block.trait_.is_some() || !block.items.is_empty();
                (own_type && shows).then_some(Item::Impl(block))
            }
            item => public_name(&item).is_some_and(|name| names.contains(name)).then_some(item),
        }));
    }
    Ok(())
}

/// `item` without docs, bodies and private fields.
fn signature(mut item: Item) -> String {
    Stripper.visit_item_mut(&mut item);
    let text =
        prettyplease::unparse(&syn::File { shebang: None, attrs: Vec::new(), items: vec![item] });
    text.replace(" {}\n", "\n")
}

struct Stripper;

impl VisitMut for Stripper {
    fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
        let kept = ["cfg", "cfg_attr", "derive", "non_exhaustive", "serde"];
        attributes.retain(|attribute| kept.iter().any(|name| attribute.path().is_ident(name)));
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        block.stmts.clear();
    }

    fn visit_item_struct_mut(&mut self, item: &mut syn::ItemStruct) {
        let public: Vec<_> =
            item.fields.iter().filter(|field| is_public(&field.vis, &field.attrs)).collect();
        if public.len() < item.fields.len() {
            item.fields = syn::Fields::Named(syn::parse_quote!({ #(#public,)* private: _ }));
        }
        visit_mut::visit_item_struct_mut(self, item);
    }
}
