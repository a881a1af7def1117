using Meter;
using NUnit.Framework;

namespace Suites;

[Parallelizable(ParallelScope.All)]
public class NUnitCases
{
    [SetUp]
    public void SetUp() => Gauge.Prepare();

    [Test]
    public void Reads() => Gauge.Read();

    [TestCase(2, "a")]
    [TestCase(5, null)]
    public void Scales(int times, string unit) => Work.Repeat(times, Gauge.Scale);

    [Test]
    public async Task Polls() => await Work.PollElsewhere();

    [Test, Ignore("Not a demand")]
    public void IsSkipped() => Gauge.Doubt();
}
