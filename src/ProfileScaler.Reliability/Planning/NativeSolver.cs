using System.Runtime.InteropServices;
using Google.OrTools.LinearSolver;
using ProfileScaler.Input;

namespace ProfileScaler.Reliability.Planning;

/// <summary>
/// The way in to OR-Tools' native library. Some platforms have none, and there the user is told what is missing.
/// </summary>
internal static class NativeSolver
{
    private const string Platforms = "linux-x64, linux-arm64, osx-x64, osx-arm64 and win-x64";

    /// <summary>Makes a linear or integer solver, such as GLOP or SCIP.</summary>
    /// <exception cref="BadInputException">The native library cannot be loaded.</exception>
    public static Solver Create(string name) => Call(() => Solver.CreateSolver(name));

    /// <summary>Does some work that may be the first to load the native library.</summary>
    /// <exception cref="BadInputException">It cannot be loaded.</exception>
    public static T Call<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (TypeInitializationException failure) when (FailedToLoad(failure))
        {
            throw Missing(failure);
        }
    }

    /// <summary>Whether an exception means that the native library is absent, damaged or for another machine.</summary>
    private static bool FailedToLoad(TypeInitializationException failure)
    {
        // OR-Tools loads the library in the static constructors of its wrappers.
        var isOfSolver = failure.TypeName.StartsWith("Google.OrTools.", StringComparison.Ordinal);
        var cause = failure.GetBaseException();
        var isOfLoading = cause is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException;
        return isOfSolver && isOfLoading;
    }

    /// <summary>The error to give in place of such an exception.</summary>
    private static BadInputException Missing(Exception cause) =>
        new(
            "This needs the solver, but OR-Tools' native library google-ortools-native cannot be loaded on "
                + $"{RuntimeInformation.RuntimeIdentifier}. It exists only for {Platforms}, and needs glibc on Linux "
                + "and the Visual C++ Redistributable on Windows. On such a machine, install the tool again, or build "
                + "your program with that platform's Google.OrTools.runtime package. Only the plans of systems, and "
                + "the bounds of very large ones, use the solver.",
            cause
        );
}
