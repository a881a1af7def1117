namespace ProfileScaler.Reliability.Numerics;

internal static class Accurate
{
    /// <summary>
    /// e^x − 1 to the last digits, as 2t/(1 − t) with t = tanh(x/2). .NET's own form loses them near 0,
    /// and Math.NET's stops its series after about eight.
    /// </summary>
    public static double Expm1(double x) =>
        Math.Abs(x) < 1 && Math.Tanh(x / 2) is var t ? 2 * t / (1 - t) : Math.Exp(x) - 1;
}
