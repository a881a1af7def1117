using Meter;
using Microsoft.VisualStudio.TestTools.UnitTesting;

namespace Probed;

[TestClass]
public class MSTestCases
{
    [TestMethod]
    public void Compares() => Script.FailWithCounters();

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void ComparesInOneCase(bool compares)
    {
        if (compares)
        {
            Script.FailWithCounters();
        }

        Gauge.Scale();
    }

    [TestMethod(DisplayName = "The IL (all of it) stays. Always")]
    public void ComparesUnderAnotherName() => Script.FailWithCounters();

    [TestClass]
    public class Nested
    {
        [TestMethod]
        public void ComparesInside() => Script.FailWithCounters();
    }
}

// Its test has the name of one that fails, and must not be run again with that.
[TestClass]
public class MSTestNamesake
{
    [TestMethod]
    public void Compares() => Script.NoteRun("MSTest");
}
