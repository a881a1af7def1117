using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Scaling;

/// <summary>Tables of two segments of length 10. Every demand runs the first one once.</summary>
internal static class TwoSegments
{
    /// <summary>Writes a table, and returns the options that name it in a role.</summary>
    public static string[] Table(this ScratchFolder scratch, string role, double demands, double count, double? reach)
    {
        var text = reach is null
            ? FormattableString.Invariant($"segment,length,count\nmain,10,{demands}\nbody,10,{count}\n")
            : FormattableString.Invariant(
                $"segment,length,count,reach\nmain,10,{demands},{demands}\nbody,10,{count},{reach}\n"
            );
        return
        [
            $"--{role}",
            scratch.Write($"{role}.csv", text),
            $"--{role}-demands",
            FormattableString.Invariant($"{demands}"),
        ];
    }
}
