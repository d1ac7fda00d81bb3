using Spectre.Console;
using Spectre.Console.Rendering;

namespace Fdtd.Cli.Shell;

/// <summary>Progress on a terminal: one line that shows the current stage and is cleared at the end.</summary>
internal sealed class ProgressBar(ProgressContext context) : ProgressDisplay
{
    private ProgressTask? task;

    public static T Around<T>(Func<ProgressDisplay, T> work)
    {
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new ErrorTerminal(Console.Error),
                Ansi = OperatingSystem.IsWindows() ? AnsiSupport.Detect : AnsiSupport.Yes,
                Interactive = InteractionSupport.Yes,
            });
        void ShowCursor(object? sender, EventArgs arguments) => console.Cursor.Show();

        AppDomain.CurrentDomain.ProcessExit += ShowCursor;
        Messages.Redirect = console.WriteLine;
        try
        {
            return console.Progress()
                .AutoClear(true)
                .Columns(
                    new TextColumn(task => task.Description),
                    new ProgressBarColumn { Width = 30 },
                    new TextColumn(task => task.Tag as string ?? ""))
                .Start(context => work(new ProgressBar(context)));
        }
        finally
        {
            Messages.Redirect = null;
            AppDomain.CurrentDomain.ProcessExit -= ShowCursor;
        }
    }

    internal override void Show(string name, TimeEstimate estimate)
    {
        task ??= context.AddTask(name, maxValue: 1);
        task.Description = name;
        task.Tag = estimate.ToString();

        // Spectre stops a task for good at 100 %, and this one task must serve every stage.
        task.Value = Math.Min(estimate.Fraction, 0.9999);
    }

    /// <summary>Plain text, since a stage may carry a user's name with brackets in it.</summary>
    private sealed class TextColumn(Func<ProgressTask, string> text) : ProgressColumn
    {
        protected override bool NoWrap => true;

        public override IRenderable Render(RenderOptions options, ProgressTask task, TimeSpan deltaTime) =>
            new Text(text(task)).Overflow(Overflow.Ellipsis);
    }
}
