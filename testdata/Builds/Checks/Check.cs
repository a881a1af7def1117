public static class Check
{
    public static void Holds(bool condition) => Xunit.Assert.True(condition);
}
