'use client'

export { useHistory, useHistoryStatus, useSteps, type HistoryControls } from '../react'
