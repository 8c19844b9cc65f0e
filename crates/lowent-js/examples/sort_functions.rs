//! Rewrites a WebAssembly module with its functions in the order of their names, and without those names.
//!
//! A generic function's copies then lie together, where gzip finds what they share. That takes a
//! seventh off the download.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::error::Error;
use wasm_encoder::reencode::{self, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{
    CodeSectionReader, CustomSectionReader, FunctionSectionReader, KnownCustom, Name, Parser,
    Payload,
};

struct Sorter {
    /// The old index of each function, in the new order. The module imports none.
    order: Vec<u32>,
}

type Outcome<T = ()> = Result<T, reencode::Error>;

impl Reencode for Sorter {
    type Error = Infallible;

    fn function_index(&mut self, old: u32) -> Outcome<u32> {
        Ok(self.order.iter().position(|&index| index == old).expect("every function has a name")
            as u32)
    }

    fn parse_function_section(
        &mut self,
        out: &mut FunctionSection,
        section: FunctionSectionReader,
    ) -> Outcome {
        let types = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        assert_eq!(types.len(), self.order.len(), "a function is imported, or has no name");
        for &old in &self.order {
            out.function(types[old as usize]);
        }
        Ok(())
    }

    fn parse_code_section(&mut self, out: &mut CodeSection, section: CodeSectionReader) -> Outcome {
        let bodies = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        let mut order = self.order.clone().into_iter();
        order.try_for_each(|old| self.parse_function_body(out, bodies[old as usize].clone()))
    }

    fn parse_custom_section(&mut self, _: &mut Module, _: CustomSectionReader) -> Outcome {
        Ok(())
    }
}

fn order_by_name(module: &[u8]) -> Result<Vec<u32>, Box<dyn Error>> {
    let mut by_name = BTreeMap::new();
    for payload in Parser::new(0).parse_all(module) {
        let Payload::CustomSection(section) = payload? else { continue };
        let KnownCustom::Name(names) = section.as_known() else { continue };
        for names in names {
            let Name::Function(functions) = names? else { continue };
            for function in functions {
                let function = function?;
                by_name.insert((function.name, function.index), function.index);
            }
        }
    }
    Ok(by_name.into_values().collect())
}

fn main() -> Result<(), Box<dyn Error>> {
    let Ok([_, from, to]) = <[_; 3]>::try_from(Vec::from_iter(std::env::args_os())) else {
        return Err("give the module to read, and the file to write".into());
    };
    let (bytes, mut sorted) = (std::fs::read(from)?, Module::new());
    Sorter { order: order_by_name(&bytes)? }.parse_core_module(
        &mut sorted,
        Parser::new(0),
        &bytes,
    )?;
    Ok(std::fs::write(to, sorted.finish())?)
}
