using EdaGrpc.Formats.Tables;

namespace EdaGrpc.Formats.TaskLists;

/// <summary>The table of tasks: a row for each task, or for each mode of one.</summary>
internal static class TaskColumns
{
    public static readonly Column Id = new("ID", "task id,activity id,id tarea,id de tarea,#,no,nr,n,num,number,numero,task no,task #,task number,code,codigo,ref,key");
    public static readonly Column Wbs = new("WBS", "edt,outline number,numero de esquema");
    public static readonly Column Level = new("Outline level", "nivel de esquema");
    public static readonly Column Task = new("Task", "activity,tarea,actividad,tasks,activities,tareas,actividades,job");
    public static readonly Column Name = new("Task name", "activity name,name,nombre de tarea,nombre de la tarea,nombre,title,titulo,description,task description,descripcion");
    public static readonly Column Project = new("Project", "proyecto");
    public static readonly Column Mode = new("Mode", "modo,option,opcion,alternative,alternativa");
    public static readonly Column ModeName = new("Mode name", "nombre del modo");
    public static readonly Column Duration =
        new("Duration", "duracion,dur,estimated duration,duracion estimada,working days,days,dias,weeks,semanas,hours,horas,estimate,time,tiempo", holdsAmounts: true);
    public static readonly Column Predecessors = new(
        "Predecessors",
        "predecessor,predecesoras,predecesores,predecesora,predecesor,immediate predecessors,immediate predecessor,depends on,dependencies,dependency,"
        + "depende de,dependencias,precedentes,precedencias,pred,preds,after");
    public static readonly Column Successors = new("Successors", "successor,sucesoras,sucesores");
    public static readonly Column Resources =
        new("Resources", "resource names,resource,recursos,nombres de los recursos,nombres de recursos,recurso,assigned to,asignado a,assignee,responsable");
    public static readonly Column Skills = new("Skills", "skill,skills needed,habilidades,competencias");
    public static readonly Column FixedCost = new("Fixed cost", "coste fijo,costo fijo,cost,coste,costo,price,precio", holdsAmounts: true);
    public static readonly Column EarliestStart = new("Earliest start", "not before,start no earlier than,no antes de,inicio mas temprano");
    public static readonly Column Deadline = new("Deadline", "fecha limite,finish no later than");
    public static readonly Column MayPause = new("May pause", "puede pausarse,interrumpible");
    public static readonly Column PinnedStart = new("Pinned start", "actual start,inicio fijo,comienzo real,inicio real");
    public static readonly Column PinnedMode = new("Pinned mode", "modo fijo");
    public static readonly Column PinnedPeople = new("Pinned people", "personas fijas");
    public static readonly Column Start = new("Start date", "start,fecha de inicio,fecha inicio,inicio,comienzo");

    public static readonly TableLayout Layout = new(
        [
            Id, Wbs, Level, Task, Name, Project, Mode, ModeName, Duration, Predecessors, Successors, Resources, Skills, FixedCost,
            EarliestStart, Deadline, MayPause, PinnedStart, PinnedMode, PinnedPeople, Start,
        ],
        [Task, Name, Id, Wbs],
        [Duration]);
}

/// <summary>The table of resources and people.</summary>
internal static class ResourceColumns
{
    public static readonly Column Id = new("Resource", "recurso,resources,recursos,person,persona,resource id,id");
    public static readonly Column Name = new("Name", "resource name,nombre,nombre del recurso");
    public static readonly Column Kind = new("Type", "kind,tipo");
    public static readonly Column Capacity = new(
        "Capacity", "capacidad,max units,capacidad maxima,units,unidades,available,availability,disponible,disponibles,disponibilidad,quantity,cantidad,count,stock", holdsAmounts: true);
    public static readonly Column Rate = new(
        "Rate", "tarifa,std rate,standard rate,tasa estandar,tasa,daily rate,day rate,tarifa diaria,hourly rate,tarifa horaria,cost,coste,costo,price,precio", holdsAmounts: true);
    public static readonly Column PerUse = new("Cost per use", "cost per unit,price per unit,unit cost,unit price,coste por uso,costo por uso,precio por unidad,precio unitario", holdsAmounts: true);
    public static readonly Column Skills = new("Skills", "skill,habilidades,competencias");
    public static readonly Column Project = new("Project", "proyecto");
    public static readonly Column Away = new("Away", "leave,absences,vacation,ausencias,vacaciones");

    public static readonly TableLayout Layout = new([Id, Name, Kind, Capacity, Rate, PerUse, Skills, Project, Away], [Id, Name], [Capacity, Rate, PerUse, Skills, Away]);
}

/// <summary>The table of projects.</summary>
internal static class ProjectColumns
{
    public static readonly Column Id = new("Project", "proyecto");
    public static readonly Column Name = new("Name", "project name,nombre");
    public static readonly Column Release = new("Release", "earliest start,start,inicio");
    public static readonly Column Due = new("Due", "due date,entrega,fecha de entrega");
    public static readonly Column Deadline = new("Deadline", "fecha limite");
    public static readonly Column Weight = new("Weight", "peso");

    public static readonly TableLayout Layout = new([Id, Name, Release, Due, Deadline, Weight], [Id], [Release, Due, Deadline, Weight]);
}

/// <summary>The table of settings, and the names that its first column may hold.</summary>
internal static class SettingColumns
{
    public static readonly Column Setting = new("Setting", "settings,ajuste,parametro");
    public static readonly Column Value = new("Value", "valor", holdsAmounts: true);

    public static readonly TableLayout Layout = new([Setting, Value], [Setting], [Value]);

    public static readonly Column Title = new("Title", "name,titulo,nombre");
    public static readonly Column StartDate = new("Start date", "start,fecha de inicio,inicio");
    public static readonly Column Unit = new("Unit", "unidad");
    public static readonly Column WorkingDays = new("Working days", "dias laborables");
    public static readonly Column Holidays = new("Holidays", "festivos,feriados");
    public static readonly Column SpecialDays = new("Special days", "dias especiales");
    public static readonly Column Currency = new("Currency", "moneda");
    public static readonly Column Decimals = new("Decimals", "decimales");
    public static readonly Column Overhead = new("Overhead", "gastos generales");
    public static readonly Column Now = new("Now", "today,hoy");

    public static readonly Column[] Names = [Title, StartDate, Unit, WorkingDays, Holidays, SpecialDays, Currency, Decimals, Overhead, Now];
}
