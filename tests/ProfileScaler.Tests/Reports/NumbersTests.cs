using System.Globalization;
using CsCheck;
using ProfileScaler.Reports;

namespace ProfileScaler.Tests.Reports;

public sealed class NumbersTests
{
    [Theory]
    [InlineData(0, "0")]
    [InlineData(1, "1")]
    [InlineData(1.0000000000000002, "1")]
    [InlineData(1.000001, "1.01")]
    [InlineData(0.809524, "0.81")]
    [InlineData(17.1001, "17.2")]
    [InlineData(99.91, "100")]
    [InlineData(1234.1, "1,235")]
    [InlineData(9.981e-4, "9.99e-4")]
    [InlineData(9.991e-4, "0.001")]
    [InlineData(1.2301e9, "1.24e9")]
    [InlineData(double.PositiveInfinity, "unbounded")]
    public void A_bound_is_rounded_up(double bound, string printed) => Assert.Equal(printed, Numbers.Bound(bound));

    [Fact]
    public void A_printed_bound_is_never_lower_and_at_most_one_percent_higher()
    {
        var random = new PCG(1, 2017);
        for (var i = 0; i < 5000; i++)
        {
            var bound = Math.Pow(10, Gen.Double[-18, 18].Generate(random, null, out _));
            Assert.InRange(double.Parse(Numbers.Bound(bound), CultureInfo.InvariantCulture) / bound, 1 - 1e-12, 1.01);
        }
    }

    [Theory]
    [InlineData(0, "0%")]
    [InlineData(1e-9, "<0.1%")]
    [InlineData(0.256, "25.6%")]
    [InlineData(0.9995, ">99.9%")]
    [InlineData(1, "100%")]
    public void Only_nothing_is_0_percent_and_only_all_is_100(double share, string printed) =>
        Assert.Equal(printed, Numbers.Percent(share));
}
