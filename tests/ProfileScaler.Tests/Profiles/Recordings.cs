using ProfileScaler.Profiles;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Runtime.Format;
using ProfileScaler.Tests.Support;

namespace ProfileScaler.Tests.Profiles;

/// <summary>Recordings written by hand, with no program behind them.</summary>
internal static class Recordings
{
    /// <summary>
    /// A build whose methods have one segment of ten lines each. <c>Pay'</c> is the method <c>Pay</c> with changed code,
    /// and a method called <c>Serve</c> is a demand method.
    /// </summary>
    public static AssemblyCounts Build(string assembly, params (string Method, long Count)[] methods)
    {
        static MethodMap Map(string key) =>
            new(key, key.TrimEnd('\''), key.TrimEnd('\''), [new Segment { Length = 10 }]) { IsDemand = key == "Serve" };
        return new(
            new PackedMap(new AssemblyMap(assembly, [.. methods.Select(entry => Map(entry.Method))])),
            [.. methods.Select(entry => entry.Count)],
            0
        );
    }

    /// <summary>Unless a build has its own reach, each segment's executions are spread over as many demands as they can be.</summary>
    public static Profile Of(long demands, params AssemblyCounts[] builds)
    {
        ReachCounts Spread(long[] counts) =>
            new(Array.ConvertAll(counts, count => Math.Min(count, demands)), demands, ReachCounts.SumOf(counts));
        var withReach = builds.Select(build => build with { Reach = build.Reach ?? Spread(build.Counts) });
        return new Profile([.. withReach], demands).Throughout(demands);
    }

    public static SegmentTable Table(this Profile profile, string name = "profile") => SegmentTable.Of(profile, name);

    public static SegmentRow Row(this Profile profile, string method) =>
        profile.Table().Rows.Single(row => row.Segment.Id.Split(':')[1] == method);

    public static Profile Plus(this Profile first, Profile second)
    {
        var sum = new ProfileSum();
        sum.Add(first);
        sum.Add(second);
        return sum.ToProfile();
    }

    public static string Save(this ScratchFolder scratch, string name, Profile profile)
    {
        ProfileFile.Write(profile, scratch[name]);
        return scratch[name];
    }

    public static void SaveCounters(
        this ScratchFolder scratch,
        string name,
        string process,
        ProcessState state,
        params AssemblyCounts[] builds
    )
    {
        using var file = File.Create(scratch.Write(name, ""));
        CounterFile.Write(
            file,
            new ProcessSnapshot(
                process,
                state,
                false,
                [.. builds.Select(build => new ModuleSnapshot(build.Packed.Id, build.Packed.Bytes, build.Counts))]
            )
        );
    }
}
