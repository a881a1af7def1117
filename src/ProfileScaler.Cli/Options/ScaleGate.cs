using System.CommandLine;
using ProfileScaler.Reports;

namespace ProfileScaler.Cli.Options;

/// <summary><c>--max-scale</c>, which fails a build when a scale factor is too high, or is not known.</summary>
internal sealed class ScaleGate
{
    public Option<double?> Limit { get; } =
        Flags.Positive("--max-scale", "X", "Exit with code 1 if the scale factor is above X.");

    public int Check(Invocation given, double? scaleFactor)
    {
        if (given.Find(Limit) is not { } limit || (scaleFactor is { } known && !Numbers.Exceeds(known, limit)))
        {
            return ExitCodes.Done;
        }

        var finding = scaleFactor is { } value
            ? $"is {Numbers.Bound(value)}, above"
            : "has no known bound, so it cannot be shown to be within";
        given.Terminal.Say($"Gate failed: the scale factor {finding} --max-scale {Numbers.Given(limit)}.");
        return ExitCodes.GateFailed;
    }
}
