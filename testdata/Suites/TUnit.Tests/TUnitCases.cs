using Meter;

namespace Suites;

public class TUnitCases
{
    [Before(Test)]
    public void SetUp() => Gauge.Prepare();

    [Test]
    public void Reads() => Gauge.Read();

    [Test]
    [Arguments(2, "a")]
    [Arguments(5, null)]
    public void Scales(int times, string unit) => Work.Repeat(times, Gauge.Scale);

    [Test]
    public async Task Polls() => await Work.PollElsewhere();

    [Test, Skip("Not a demand")]
    public void IsSkipped() => Gauge.Doubt();
}
