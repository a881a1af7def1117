using Meter;
using Xunit;

namespace Suites;

public class Xunit3Cases
{
    public Xunit3Cases() => Gauge.Prepare();

    [Fact]
    public void Reads() => Gauge.Read();

    [Theory]
    [InlineData(2, "a")]
    [InlineData(5, null)]
    public void Scales(int times, string unit) => Work.Repeat(times, Gauge.Scale);

    [Fact]
    public async ValueTask Polls() => await Work.PollElsewhere();

    [Fact(Skip = "Not a demand")]
    public void IsSkipped() => Gauge.Doubt();
}
