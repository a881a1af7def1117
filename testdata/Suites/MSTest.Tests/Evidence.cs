using Meter;
using Microsoft.VisualStudio.TestTools.UnitTesting;

namespace Evidence;

[TestClass]
public class MSTestCases
{
    [TestInitialize]
    public void SetUp() => Gauge.Prepare();

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void SkipsOneCase(int times)
    {
        Work.Repeat(times, Gauge.Read);
        if (times == 2)
        {
            Assert.Inconclusive();
        }
    }

    [TestMethod, Retry(2)]
    public void IsRetried() => Script.FailFirstAttempt("MSTest");

    [TestCleanup]
    public void TearDown() => Gauge.Finish();
}

[TestClass]
public class MSTestSkippedInSetUp
{
    public MSTestSkippedInSetUp() => Gauge.Doubt();

    [TestInitialize]
    public void SetUp()
    {
        Gauge.Doubt();
        Assert.Inconclusive();
    }

    [TestMethod]
    public void NeverStarts() => Gauge.Doubt();

    [TestCleanup]
    public void TearDown() => Gauge.Doubt();
}
