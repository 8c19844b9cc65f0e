//! Many codewords at a time.

/// The bulk calls of `IntCode`, from the `short_codeword` in scope and either the `short_value` in
/// scope or a loop of the code's own. They are compiled for each instruction set, for its
/// leading-zero count and shifts.
macro_rules! bulk_calls {
    () => {
        bulk_calls!(|code, reader, values| lowent_bits::internal::read_windowed(code, reader, values, short_value::<O>));
    };
    (|$code:ident, $reader:ident, $values:ident| $read:expr) => {
        fn write_all<O: StreamOrder, W: lowent_bits::Word>(
            &self,
            writer: &mut BitWriter<O>,
            values: &[W],
        ) -> Result<()> {
            use lowent_bits::internal::write_chunked;
            lowent_bits::dispatch!(_ => write_chunked(self, writer, values, short_codeword::<O>))
        }

        fn read_into<O: StreamOrder, W: lowent_bits::Word>(
            &self,
            $reader: &mut BitReader<'_, O>,
            $values: &mut [W],
        ) -> Result<()> {
            let $code = self;
            lowent_bits::dispatch!(_ => $read)
        }
    };
}
pub(crate) use bulk_calls;
