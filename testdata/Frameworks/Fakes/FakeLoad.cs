public static class FakeLoad
{
    public static int Grams() => 3;
}
