using ProfileScaler.Input;
using ProfileScaler.Instrumentation.Rewriting;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Instrumentation.Selection;

/// <summary>What <c>--requests</c> and <c>--exclude-path</c> ask for, in the forms that the recorder needs.</summary>
/// <param name="Map">The map of the requests that are demands, which belongs in the scope.</param>
/// <param name="Settings">The bytes of <see cref="RequestSettings"/>, which each hook carries.</param>
internal sealed record RequestDemands(PackedMap Map, byte[] Settings)
{
    /// <summary>Null if requests are not demands.</summary>
    /// <exception cref="BadInputException">The options conflict, or a glob can match no path or every path.</exception>
    public static RequestDemands? Of(InstrumentationOptions options)
    {
        RequireConsistent(options);
        if (!options.Requests)
        {
            return null;
        }

        // The order and the repeats of the globs mean nothing, so they must not make two builds differ.
        var globs = options.ExcludedPaths.Distinct().Order(StringComparer.Ordinal).ToList();
        globs.ForEach(RequireUsable);

        var demands = new PackedMap(RequestMaps.OfDemands(globs));
        var leftOut = new PackedMap(RequestMaps.OfLeftOut(globs));
        var settings = new RequestSettings(globs, ScopeFile.WithZeros(demands), ScopeFile.WithZeros(leftOut));
        return new RequestDemands(demands, settings.ToBytes());
    }

    private static void RequireConsistent(InstrumentationOptions options)
    {
        if (options.Requests && options.Demands.Count > 0)
        {
            throw new BadInputException(
                "Give either --requests or --demand. With both, a request that calls a demand method would count as "
                    + "two demands. If profilescaler.json sets the other, add --requests false or --demand \"\"."
            );
        }

        if (!options.Requests && options.ExcludedPaths.Count > 0)
        {
            throw new BadInputException("--exclude-path leaves requests out of the demands, so it needs --requests.");
        }
    }

    private static void RequireUsable(string glob)
    {
        if (glob is not ['/' or '*', ..])
        {
            throw new BadInputException(
                $"--exclude-path '{glob}' can match no request. Start it with / or *, as in /health or /static/*."
            );
        }

        if (glob.TrimEnd('*') is "" or "/" && glob.EndsWith('*'))
        {
            throw new BadInputException($"--exclude-path '{glob}' matches every request, which leaves no demands.");
        }
    }
}
