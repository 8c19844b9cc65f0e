//! The methods of [`IntCode`](crate::IntCode) that every code with short codewords writes alike.

/// Internal: inside `impl IntCode`, makes `write` and `read`, and if asked `write_all` and `read_into`.
///
/// The code has `codeword_field`, and inherent `write_long` and `read_long` for what does not fit a
/// window. Each closure takes the code and a window or a value, and gives a value or a field with its
/// width. `O` is the order of the stream.
#[doc(hidden)]
#[macro_export]
macro_rules! code_methods {
    (
        read: |$code:pat_param, $window:ident| $value:expr,
        $(read_into: |$read_code:pat_param, $read_window:ident| $read_value:expr,)?
        $(write_all: |$write_code:pat_param, $write_value:ident| $field:expr,)?
    ) => {
        #[inline(always)]
        fn write<O: StreamOrder>(&self, writer: &mut BitWriter<O>, value: u64) -> Result<()> {
            let code = *self;
            writer.write_short(self.codeword_field::<O>(value), move |writer| {
                code.write_long(writer, value)
            })
        }

        #[inline(always)]
        fn read<O: StreamOrder>(&self, reader: &mut BitReader<'_, O>) -> Result<u64> {
            let (code, $code) = (*self, *self);
            reader.read_short(
                #[inline(always)]
                move |$window| $value,
                move |reader| code.read_long(reader),
            )
        }

        $(fn read_into<O: StreamOrder, W: $crate::Word>(
            &self,
            reader: &mut BitReader<'_, O>,
            values: &mut [W],
        ) -> Result<()> {
            let $read_code = *self;
            $crate::internal::read_dispatched(
                self,
                reader,
                values,
                #[inline(always)]
                move |$read_window| $read_value,
            )
        })?

        $(fn write_all<O: StreamOrder, W: $crate::Word>(
            &self,
            writer: &mut BitWriter<O>,
            values: &[W],
        ) -> Result<()> {
            let $write_code = *self;
            $crate::internal::write_dispatched(
                self,
                writer,
                values,
                #[inline(always)]
                move |$write_value| $field,
            )
        })?
    };
}
