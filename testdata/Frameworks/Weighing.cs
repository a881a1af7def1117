using NUnit.Framework;

// Both test projects compile these tests.
public class Weighing
{
    [TestCase(1)]
    [TestCase(2)]
    public void Weighs(int grams) => Scale.Weigh(grams);

    [Test]
    public void PassesByThrowing()
    {
        Scale.Weigh(FakeLoad.Grams());
        Assert.Pass();
    }
}
