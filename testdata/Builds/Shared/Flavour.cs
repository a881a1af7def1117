public static class Flavour
{
#if NET
    public static string Name() => "modern";
#else
    public static string Name() => "standard";
#endif
}
