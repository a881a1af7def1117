using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using ProfileScaler.Runtime.Trimming;

namespace ProfileScaler.Runtime.Reach;

/// <summary>
/// Reads the W3C trace id of the calling code, by which a user can find a demand in their own logs. The recorder
/// depends on nothing and loads nothing for this, so it waits until the program has loaded the tracing library.
/// </summary>
internal static class TraceIds
{
    private const string LibraryName = "System.Diagnostics.DiagnosticSource";
    private const string ActivityType = "System.Diagnostics.Activity";

    private static volatile Assembly? library;
    private static volatile PropertyInfo? currentActivity;
    private static volatile PropertyInfo? traceId;

    static TraceIds()
    {
        AppDomain.CurrentDomain.AssemblyLoad += (_, loaded) => Notice(loaded.LoadedAssembly);
        Array.ForEach(AppDomain.CurrentDomain.GetAssemblies(), Notice);
    }

    /// <summary>The 32 hexadecimal digits of <c>Activity.Current.TraceId</c>, or "" if there is none.</summary>
    [DynamicDependency("Current", ActivityType, LibraryName)]
    [DynamicDependency("TraceId", ActivityType, LibraryName)]
    [UnconditionalSuppressMessage(Trimmer.Category, Trimmer.TypeByName, Justification = Trimmer.Kept)]
    [UnconditionalSuppressMessage(Trimmer.Category, Trimmer.MemberByName, Justification = Trimmer.Kept)]
    public static string Current()
    {
        if (library is null)
        {
            return "";
        }

        try
        {
            currentActivity ??= library.GetType(ActivityType)?.GetProperty("Current");
            traceId ??= currentActivity?.DeclaringType?.GetProperty("TraceId");
            var activity = currentActivity?.GetValue(null);
            var id = activity is null ? null : traceId?.GetValue(activity)?.ToString();

            // An activity with an id of the older, hierarchical kind gives all zeros.
            return id is null || id.Trim('0').Length == 0 ? "" : id;
        }
        catch (Exception)
        {
            // The program must not fail for this, and the demand still has its ordinal.
            return "";
        }
    }

    private static void Notice(Assembly assembly)
    {
        if (assembly.FullName!.StartsWith(LibraryName + ",", StringComparison.Ordinal))
        {
            library ??= assembly;
        }
    }
}
