using ProfileScaler.Profiles.Windows;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Formats;

/// <summary>
/// Writes and reads two lists of a <c>.psprof</c> file: the stretches (the intervals of each process's life
/// that the profile covers) and the baseline (all that the counter folder held, from which the next window of time
/// starts). A file of version 1 may end before either list. See docs/reference/formats.md.
/// </summary>
internal static class WindowFormat
{
    public static void Write(EnvelopeWriter writer, Profile profile)
    {
        writer.WriteList(profile.Stretches, WriteStretch);
        writer.WriteList(profile.Baseline, WriteGroup);
    }

    public static ImmutableArray<Stretch> ReadStretches(EnvelopeReader reader)
    {
        if (reader.AtEnd)
        {
            return [];
        }

        return reader.ReadList(() => ReadStretch(reader));
    }

    public static ImmutableArray<ProcessGroup> ReadBaseline(EnvelopeReader reader)
    {
        if (reader.AtEnd)
        {
            return [];
        }

        return reader.ReadList(() => ReadGroup(reader));
    }

    private static void WriteStretch(EnvelopeWriter writer, Stretch stretch)
    {
        writer.WriteText(stretch.Process);
        writer.WriteNumber(stretch.From);
        writer.WriteNumber(stretch.To);
    }

    private static Stretch ReadStretch(EnvelopeReader reader)
    {
        var process = reader.ReadText();
        var from = reader.ReadNumber();
        var to = reader.ReadNumber();
        return new Stretch(process, from, to);
    }

    private static void WriteGroup(EnvelopeWriter writer, ProcessGroup group)
    {
        writer.WriteNumber(group.Kind.Ended ? 1 : 0);
        writer.WriteNumber(group.Kind.HasDemandMethods ? 1 : 0);
        writer.WriteList(group.Processes, WriteProgress);
        writer.WriteNumber(group.Demands);
        writer.WriteList(group.Builds, WriteBuild);
    }

    private static ProcessGroup ReadGroup(EnvelopeReader reader)
    {
        var ended = reader.ReadNumber();
        var hasDemandMethods = reader.ReadNumber();
        var processes = reader.ReadList(() => ReadProgress(reader));
        var demands = reader.ReadNumber();
        var builds = reader.ReadList(() => ReadBuild(reader));
        return new ProcessGroup(new ProcessKind(ended != 0, hasDemandMethods != 0), processes, demands, builds);
    }

    private static void WriteProgress(EnvelopeWriter writer, ProcessProgress progress)
    {
        writer.WriteText(progress.Id);
        writer.WriteNumber(progress.Executions);
        writer.WriteNumber((long)progress.State);
        writer.WriteNumber(progress.FollowedDemands);
    }

    private static ProcessProgress ReadProgress(EnvelopeReader reader)
    {
        var id = reader.ReadText();
        var executions = reader.ReadNumber();
        var state = (ProcessState)reader.ReadNumber();
        var followedDemands = reader.Version < ReachFormat.FirstVersion ? 0 : reader.ReadNumber();
        return new ProcessProgress(id, executions, state, followedDemands);
    }

    private static void WriteBuild(EnvelopeWriter writer, BuildTotal build)
    {
        writer.WriteText(build.MapId);
        writer.WriteNumber(build.Demands);
        writer.WriteNumbers(build.Counts);
        ReachFormat.Write(writer, build.Reach);
    }

    private static BuildTotal ReadBuild(EnvelopeReader reader)
    {
        var mapId = reader.ReadText();
        var demands = reader.ReadNumber();
        var counts = reader.ReadNumbers();
        return new BuildTotal(mapId, demands, counts, ReachFormat.Read(reader, counts));
    }
}
