using Meter;

namespace Evidence;

public class TUnitCases
{
    [Before(Test)]
    public void SetUp() => Gauge.Prepare();

    [Test]
    [Arguments(1)]
    [Arguments(2)]
    public void SkipsOneCase(int times)
    {
        Work.Repeat(times, Gauge.Read);
        Skip.When(times == 2, "Not a demand");
    }

    [Test, Retry(2)]
    public void IsRetried() => Script.FailFirstAttempt("TUnit");

    [After(Test)]
    public void TearDown() => Gauge.Finish();
}

public class TUnitSkippedInSetUp
{
    public TUnitSkippedInSetUp() => Gauge.Doubt();

    [Before(Test)]
    public void SetUp()
    {
        Gauge.Doubt();
        Skip.Test("Not a demand");
    }

    [Test]
    public void NeverStarts() => Gauge.Doubt();

    [After(Test)]
    public void TearDown() => Gauge.Doubt();
}
