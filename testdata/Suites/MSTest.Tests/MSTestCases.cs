using Meter;
using Microsoft.VisualStudio.TestTools.UnitTesting;

[assembly: Parallelize(Workers = 4, Scope = ExecutionScope.MethodLevel)]

namespace Suites;

[TestClass]
public class MSTestCases
{
    [TestInitialize]
    public void SetUp() => Gauge.Prepare();

    [TestMethod]
    public void Reads() => Gauge.Read();

    [TestMethod]
    [DataRow(2, "a")]
    [DataRow(5, null)]
    public void Scales(int times, string unit) => Work.Repeat(times, Gauge.Scale);

    [TestMethod]
    public async Task Polls() => await Work.PollElsewhere();

    [TestMethod, Ignore]
    public void IsSkipped() => Gauge.Doubt();
}
