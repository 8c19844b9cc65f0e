//! Many codewords at a time.

/// The bulk calls of `IntCode`, from the `short_codeword` and `short_value` in scope. They are
/// compiled for each instruction set, for its leading-zero count and shifts.
macro_rules! bulk_calls {
    () => {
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
            reader: &mut BitReader<'_, O>,
            values: &mut [W],
        ) -> Result<()> {
            use lowent_bits::internal::read_windowed;
            lowent_bits::dispatch!(_ => read_windowed(self, reader, values, short_value::<O>))
        }
    };
}
pub(crate) use bulk_calls;
