using System.Runtime.ExceptionServices;

namespace ExplicitCheck.Runtime;

/// <summary>Runs recursive work on a stack that is ample for the deepest formula that a reader accepts, whatever the caller's is.</summary>
internal static class DeepStack
{
    /// <summary>Reserved, not used: only the pages that the work touches cost memory.</summary>
    private const int StackBytes = 64 << 20;

    public static T Run<T>(Func<T> work)
        where T : class
    {
        T? result = null;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(Work, StackBytes) { IsBackground = true };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result!;

        void Work()
        {
            try
            {
                result = work();
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }
        }
    }
}
