using System.Globalization;
using CsCheck;
using ProfileScaler.Input.Numbers;

namespace ProfileScaler.Tests.Input;

public sealed class NumberTextTests
{
    [Theory]
    [InlineData("0.95", 0.95)]
    [InlineData("95%", 0.95)]
    [InlineData("0,7 %", 0.007)]
    [InlineData("0,95", 0.95)]
    [InlineData("0,950", 0.95)]
    [InlineData("1.250", 1.25)]
    [InlineData("-.5", -0.5)]
    [InlineData("1,000E-03", 0.001)]
    [InlineData("1_000_000", 1e6)]
    [InlineData("1,000,000", 1e6)]
    [InlineData("10,00,000", 1e6)]
    [InlineData("1.234.567,5", 1234567.5)]
    public void An_option_is_read_as_it_was_meant(string text, double expected)
    {
        Assert.True(NumberText.TryParseOption(text, out var value));
        Assert.Equal(expected, value);
    }

    [Theory]
    [InlineData("1,000")]
    [InlineData("NaN")]
    [InlineData("Infinity")]
    [InlineData("1e999")]
    [InlineData("1e-999")]
    [InlineData("")]
    [InlineData("%")]
    [InlineData("1e")]
    [InlineData("1 2")]
    [InlineData("1.2.3")]
    [InlineData("1,000 000")]
    public void An_ambiguous_or_malformed_option_is_refused(string text) =>
        Assert.False(NumberText.TryParseOption(text, out _));

    [Theory]
    [InlineData("0", 0)]
    [InlineData("1e6", 1_000_000)]
    [InlineData("1000.0", 1000)]
    [InlineData("9,223,372,036,854,775,807", long.MaxValue)]
    [InlineData("9.007199254740993e15", 9_007_199_254_740_993)]
    public void A_count_is_exact(string text, long expected)
    {
        Assert.True(NumberText.TryParseCountOption(text, out var value));
        Assert.Equal(expected, value);
    }

    [Theory]
    [InlineData("1,000")]
    [InlineData("1.000")]
    [InlineData("-1")]
    [InlineData("100%")]
    [InlineData("1.0000000000000000000000000000001")]
    [InlineData("9223372036854775808")]
    [InlineData("2e19")]
    public void What_is_not_surely_a_count_is_refused(string text) =>
        Assert.False(NumberText.TryParseCountOption(text, out _));

    [Fact]
    public void Every_finite_double_survives_being_written_and_read() =>
        Gen
            .Double.Where(double.IsFinite)
            .Sample(
                number =>
                    NumberText.TryParseOption(number.ToString("R", CultureInfo.InvariantCulture), out var read)
                    && read == number,
                seed: "0000000000a1",
                iter: 2000
            );
}
