//! Finds the items that a library's source makes public.

use crate::workspace::read;
use anyhow::Result;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use syn::{Attribute, Ident, ImplItem, Item, Type, UseTree, Visibility};

/// The source folders of some crates, by their names in Rust.
pub(super) type Sources = BTreeMap<String, PathBuf>;

/// A public module, and a name in it.
pub(super) type Export = (String, Ident);

/// The names that the library in the folder `source` exports, and its public items.
///
/// `internal` has the source folder of each crate that makes no promise of its own. What the library
/// re-exports from one of those counts as its own.
pub(super) fn find(source: &Path, internal: &Sources) -> Result<(BTreeSet<Export>, Vec<Item>)> {
    let (mut exports, mut shown) = (BTreeSet::new(), Vec::new());
    add_module(source, "lib", &mut exports, &mut shown)?;
    let names = exports.iter().map(|(_, name)| name.clone()).collect();
    add_exported(source, &names, &mut shown)?;
    for item in items(&source.join("lib.rs"))? {
        if let Item::Use(used) = item
            && is_public(&used.vis, &used.attrs)
            && let UseTree::Path(path) = &used.tree
            && let Some(origin) = internal.get(&path.ident.to_string())
        {
            let mut names = BTreeSet::new();
            add_names(&path.tree, &mut names);
            add_exported(origin, &names, &mut shown)?;
        }
    }
    Ok((exports, shown))
}

/// Adds the names that a public module exports. Of its `use` items, those are shown that hang on a
/// feature.
fn add_module(
    source: &Path,
    module: &str,
    exports: &mut BTreeSet<Export>,
    shown: &mut Vec<Item>,
) -> Result<()> {
    for item in items(&source.join(format!("{module}.rs")))? {
        let names = &mut BTreeSet::new();
        let show = match &item {
            Item::Use(used) if is_public(&used.vis, &used.attrs) => {
                add_names(&used.tree, names);
                used.attrs.iter().any(|attribute| attribute.path().is_ident("cfg"))
            }
            Item::Mod(inner) if is_public(&inner.vis, &inner.attrs) => {
                add_module(source, &inner.ident.to_string(), exports, shown)?;
                true
            }
            _ => {
                names.extend(public_name(&item).cloned());
                false
            }
        };
        exports.extend(names.iter().map(|name| (module.to_owned(), name.clone())));
        shown.extend(show.then_some(item));
    }
    Ok(())
}

fn items(path: &Path) -> Result<Vec<Item>> {
    Ok(syn::parse_file(&read(path)?)?.items)
}

pub(super) fn is_hidden(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| {
        attribute.path().is_ident("doc")
            && attribute.parse_args::<Ident>().is_ok_and(|word| word == "hidden")
    })
}

pub(super) fn is_public(visibility: &Visibility, attributes: &[Attribute]) -> bool {
    matches!(visibility, Visibility::Public(_)) && !is_hidden(attributes)
}

fn add_names(tree: &UseTree, names: &mut BTreeSet<Ident>) {
    match tree {
        UseTree::Path(path) => add_names(&path.tree, names),
        UseTree::Group(group) => group.items.iter().for_each(|tree| add_names(tree, names)),
        UseTree::Name(name) => drop(names.insert(name.ident.clone())),
        UseTree::Rename(renamed) => drop(names.insert(renamed.rename.clone())),
        UseTree::Glob(_) => {}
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
                let shows = match &block.trait_ {
                    Some((_, name, _)) => name.segments[0].ident != "sealed",
                    None => !block.items.is_empty(),
                };
                let own_trait = block.trait_.as_ref().is_some_and(|(_, name, _)| exported(name));
                ((own_type || own_trait && !is_hidden(&block.attrs)) && shows)
                    .then_some(Item::Impl(block))
            }
            item => public_name(&item).is_some_and(|name| names.contains(name)).then_some(item),
        }));
    }
    Ok(())
}
