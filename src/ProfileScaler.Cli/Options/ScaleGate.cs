using System.CommandLine;
using ProfileScaler.Reports;

namespace ProfileScaler.Cli.Options;

/// <summary><c>--max-scale</c>, which fails a build when a scale factor is too high, or is not known.</summary>
internal sealed class ScaleGate
{
    public Option<double?> Limit { get; } =
        Flags.Positive("--max-scale", "X", "Exit with code 1 if the scale factor is above X.");

    /// <summary>
    /// Returns the command's exit code, and says why if the gate fails. A null scale factor has no known bound, and so
    /// fails under any limit. Without <c>--max-scale</c> nothing fails.
    /// </summary>
    public int Check(Invocation given, double? scaleFactor)
    {
        var limit = given.Optional(Limit);
        if (limit is null)
        {
            return ExitCodes.Done;
        }

        if (scaleFactor is null)
        {
            return Fail(given, "has no known bound, so it cannot be shown to be within", limit.Value);
        }

        // An excess as small as the rounding error of a sum does not count.
        if (Numbers.Exceeds(scaleFactor.Value, limit.Value))
        {
            return Fail(given, $"is {Numbers.Bound(scaleFactor.Value)}, above", limit.Value);
        }

        return ExitCodes.Done;
    }

    private static int Fail(Invocation given, string finding, double limit)
    {
        given.Terminal.Say($"Gate failed: the scale factor {finding} --max-scale {Numbers.Given(limit)}.");
        return ExitCodes.GateFailed;
    }
}
