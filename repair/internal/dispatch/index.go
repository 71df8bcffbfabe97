package dispatch

import "reslot/repair/internal/model"

// A taskIndex finds the task of a job. For a small part of a large board it is a map, so that a repair
// pays nothing for the other jobs.
type taskIndex struct {
	dense  []int32 // from 1
	sparse map[model.JobID]int32
}

func newTaskIndex(tasks, jobs int) taskIndex {
	const sparseBelow = 32
	if tasks*sparseBelow < jobs {
		return taskIndex{sparse: make(map[model.JobID]int32, tasks)}
	}
	return taskIndex{dense: make([]int32, jobs)}
}

func (x *taskIndex) set(j model.JobID, task int32) {
	if x.sparse != nil {
		x.sparse[j] = task + 1
	} else {
		x.dense[j] = task + 1
	}
}

// get returns -1 for a job that is no task.
func (x *taskIndex) get(j model.JobID) int32 {
	if x.sparse != nil {
		return x.sparse[j] - 1
	}
	return x.dense[j] - 1
}
